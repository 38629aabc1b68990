Feature: Address Allocation (ZAL/AL)
  draft-schulte-amp-mesh-protocol-00, section 2.3.4

  @AMP-2.3.4-2 @MUST
  Rule: Addresses that came over a link are not used once it is down

    @needs:link
    Scenario: The device's own address
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "B" can reach the device at "1::1"
      When the link to "A" goes down
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

    @needs:link
    Scenario: The rest of its pools
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+1000
      And "B" offers ::1+100
      When the link to "A" goes down
      And the device has joined through "B" with ::1+100
      Then "C" is offered nothing from 1::1+1000
      But the device offers "C" some pools

    @needs:link
    Scenario: The link comes back at once
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      When the link to "A" goes down
      And the link to "A" comes back, with another node at its end
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

    @needs:link
    Scenario: The loss of another link costs nothing
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+100
      And "A" offers no pools
      When the link to "C" goes down
      Then "B" can reach the device at "1::1"

  @AMP-2.3.4-3 @SHOULD
  Rule: A request is offered half of the available addresses

    Scenario Outline: The device holds <what>
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with <pools>
      When "B" asks for addresses
      And the device answers "B" with an advertisement
      Then the offer holds half of the free addresses

      Examples:
        | what                         | pools                                           |
        | three addresses              | 1::1+3                                          |
        | an even pool                 | 1::1+100                                        |
        | an odd pool                  | 1::1+101                                        |
        | several pools                | 1::1+50, 2::+7, 3::+20, 4::+3                   |
        | more than 2^63 addresses     | ::1+2^63, a000::+2^60                           |
        | as many pools as it can take | 1::1+1001, all the singles it can take from 2:: |

    Scenario: What is reserved or assigned no longer counts
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A"
      And "B" has become its child
      When "C" has been offered pools
      Then the offer holds half of the free addresses
      When "D" has been offered pools
      Then the offer holds half of the free addresses

  @AMP-2.3.4-4 @MUST
  Rule: Half of an odd count is rounded down

    Scenario Outline: The device holds <pools>
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with <pools>
      When "B" asks for addresses
      And the device answers "B" with an advertisement
      Then the offer is not half of the free addresses rounded up

      @reading:amp.own-address-counted=false
      Examples:
        | pools                |
        | 1::1+4               |
        | 1::1+102             |
        | 1::1+4, 2::+3, 3::+3 |
        | 1::+2^60             |

      @reading:amp.own-address-counted=true
      Examples:
        | pools                |
        | 1::1+3               |
        | 1::1+101             |
        | 1::1+3, 2::+3, 3::+3 |
        | 1::+2^60, 2000::+3   |

    Scenario Outline: The device holds <pools>, and half of one address is none
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with <pools>
      When "B" asks for addresses, and may get no answer
      Then the offer is not half of the free addresses rounded up
      But "A" can reach the device

      @reading:amp.own-address-counted=false
      Examples:
        | pools  |
        | 1::1+2 |

      @reading:amp.own-address-counted=true
      Examples:
        | pools  |
        | 1::1+1 |

  @AMP-2.3.4-5 @SHOULD
  Rule: Addresses are reserved from the highest one downwards

    Scenario Outline: The device holds <what>
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A" with <pools>
      When "B" has been offered pools
      Then the offer holds the highest free addresses
      When "C" has been offered pools
      Then the offer holds the highest free addresses

      Examples:
        | what                         | pools                         |
        | one pool                     | 1::1+101                      |
        | pools that came out of order | 2::+7, 4::+3, 1::1+50, 3::+20 |
        | pools on both sides of 2^63  | 9000::+10, 7000::+91          |

  @AMP-2.3.4-6 @AMP-3.2.1-1 @SHOULD
  Rule: A node with nothing to offer answers a request with an empty advertisement

    Scenario: It has only its own address
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1
      When "B" asks for addresses
      Then the device sends "B" a POOL_ADVERTISEMENT with no pools

    Scenario: It has no address yet
      Given the newcomer "A"
      And the device starts
      And the device greets "A"
      When "A" asks for addresses
      Then the device sends "A" a POOL_ADVERTISEMENT with no pools

  @AMP-2.3.4-7 @SHOULD
  Rule: Requests are served in the order of their arrival

    @needs:batch
    Scenario Outline: <first> asks just before <second>
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      When "<first>" and "<second>" ask for addresses in one instant, in that order
      And the device offers "<first>" some pools
      And the device offers "<second>" some pools
      Then the offer is no larger than the one before

      Examples:
        | first | second |
        | B     | C      |
        | C     | B      |

    @needs:batch
    Scenario: Three ask at once
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A"
      When "C", "B" and "D" ask for addresses in one instant, in that order
      And the device offers "C" some pools
      And the device offers "B" some pools
      Then the offer is no larger than the one before
      When the device offers "D" some pools
      Then the offer is no larger than the one before

  @AMP-2.3.4-8 @MUST
  Rule: Pools are marked as assigned before POOL_ASSIGNED is sent

    Scenario Outline: The child's <hello> does not free them
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      And "B" has become its child
      When "B" sends a HELLO to <destination>
      And "C" has been offered pools
      Then the offer holds only free addresses

      Examples:
        | hello        | destination |
        | HELLO        | the device  |
        | announcement | "::"        |

  @AMP-2.3.4-d1 @MUST
  Rule: No address is offered to two nodes
    Basis: section 2.3.1, paragraph 3, sentence 1: no address is assigned twice in a network. Section 2.3.4, paragraph 2, has pools reserved before they are offered.

    Scenario: Reserved and assigned addresses are not offered again
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A" with 1::1+50, 2::+7, 3::+20
      When "B" has been offered pools
      Then the offer holds only free addresses
      When "C" has become its child
      And "D" has been offered pools
      Then the offer holds only free addresses

    Scenario: One neighbour's refusal does not free another's offer
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A"
      And "B" has been offered pools
      And "C" has been offered pools
      When "C" gets its address elsewhere, and tells the device
      And "D" has been offered pools
      Then the offer holds only free addresses

    Scenario: An offer that was turned down cannot be accepted later
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      And "B" has been offered pools
      And "B" gets its address elsewhere, and tells the device
      And "C" has been offered pools
      When "B" sends a POOL_ACCEPTED from "::"
      Then the device sends "B" no POOL_ASSIGNED
      But "C" accepts
      And the device assigns "C" some pools

    Scenario: The last addresses go, but never the device's own
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A" with 1::1+3
      And "B" asks for addresses
      And the device answers "B" with an advertisement
      When "C" asks for addresses, and may get no answer
      Then the offer holds only free addresses
      When "D" asks for addresses, and may get no answer
      Then the offer holds only free addresses

    Scenario: A second copy of the device's own assignment frees nothing
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A" with 1::1+100
      And "B" has become its child
      When "A" sends a POOL_ASSIGNED to "::" with 1::1+100
      And "C" has been offered pools
      Then the offer holds only free addresses

    @with:rebalancing
    Scenario: Pools that come back by rebalancing are not given out a second time
      Given the neighbours "A" and "B"
      And the newcomers "C" and "D"
      And the device has joined through "A" with 1::1+1, 2::+8
      And "C" has become its child
      When "B" sends a POOL_ADVERTISEMENT with 2::+8
      And its reply time passes
      And "B" sends a POOL_ASSIGNED with 2::+8
      And "D" has been offered pools
      Then the offer holds only free addresses

    Scenario Outline: When one child <goes>, the other's addresses stay its own
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A"
      And "B" has become its child
      And "C" has become its child
      When <stimulus>
      And "D" has been offered pools
      Then the offer holds only free addresses

      Examples:
        | goes   | stimulus            |
        | leaves | "C" sends a GOODBYE |

      @needs:link
      Examples:
        | goes    | stimulus                  |
        | is lost | the link to "C" goes down |

    Scenario: Scattered pools that were turned down do not grow together
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A" with 1::1+9, 3 singles from 2::
      And "B" has been offered pools
      When "B" gets its address elsewhere, and tells the device
      And "C" has been offered pools
      Then the offer holds only free addresses

    Scenario: A child stays idle, and an offer is accepted late
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A"
      And "B" has become its child
      And "C" has been offered pools
      When its hello interval passes 3 times
      And "D" has become its child
      And "C" accepts
      Then no address is assigned to two neighbours

    @with:rebalancing @needs:rebalance
    Scenario: An offer to share pools is open
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A"
      And the device offers to share its pools with "B"
      When "C" has been offered pools
      Then the offer holds only free addresses

  @AMP-2.3.4-d2 @MUST
  Rule: A HELLO in answer to an offer makes its pools available again
    Basis: section 2.3.4, paragraph 4, last sentence: after such a HELLO the reserved pools go back to being available.

    Scenario Outline: The next newcomer is offered as much, from <what>
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A" with <pools>
      And "B" has been offered pools
      When "B" gets its address elsewhere, and tells the device
      And "C" has been offered pools
      Then the offer is as large as the one before

      Examples:
        | what          | pools                  |
        | one pool      | 1::1+2^32              |
        | several pools | 1::1+50, 2::+7, 3::+20 |

  @AMP-2.3.4-d3 @INFO
  Rule: What a neighbour had over a lost link is given out again

    @needs:link
    Scenario Outline: It <had>
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      And "B" <had>
      When the link to "B" goes down
      And "C" has been offered pools
      Then the offer is as large as the one before

      Examples:
        | had                    |
        | has been offered pools |
        | has become its child   |
