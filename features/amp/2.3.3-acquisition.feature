Feature: Address Acquisition on Boot (ZAL/AQ)
  draft-schulte-amp-mesh-protocol-00, section 2.3.3

  @AMP-2.3.3-1 @MUST
  Rule: A request for an address is a HELLO whose two addresses are unspecified

    Scenario: The first request
      Given the neighbour "A"
      When the device starts
      And the device greets "A"
      Then it is a HELLO from "::" to "::"

    Scenario: A later request, to a neighbour whose address is known
      Given the neighbour "A"
      When the device starts
      And the device greets "A"
      And its hello interval passes
      Then the device sends no HELLO from "::" to "A"
      But the device can join through "A"

  @AMP-2.3.3-d1 @MUST
  Rule: A joining node asks on every link of its domain
    Basis: section 2.3.3, paragraph 2, sentence 1: a joining node sends its HELLO on each interface that it has.

    Scenario: Four links
      Given the neighbours "A", "B", "C" and "D"
      When the device starts
      Then the device greets "A"
      And the device greets "B"
      And the device greets "C"
      And the device greets "D"

  @AMP-2.3.3-2 @SHOULD
  Rule: A node with addresses to spare answers a request with an offer

    @needs:configure
    Scenario: The initial node answers
      Given the newcomer "A"
      And the device has started as the initial node with 1::1+2^32
      When "A" asks for addresses
      Then the device offers "A" some pools

    Scenario: Each of several newcomers is answered
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A"
      When "B" asks for addresses
      Then the device offers "B" some pools
      When "C" asks for addresses
      Then the device offers "C" some pools
      When "D" asks for addresses
      Then the device offers "D" some pools

    Scenario: A neighbour that has lost its address is answered
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "B" asks for addresses
      Then the device sends "B" a POOL_ADVERTISEMENT to "::" with some pools

  @AMP-2.3.3-3 @SHOULD
  Rule: A neighbour that does not answer in time is passed over

    Scenario: One of two neighbours stays silent
      Given the silent neighbour "A"
      And the neighbour "B"
      And "B" offers 1::1+100
      When the device starts
      And the device greets "B"
      Then within its offer wait the device sends "B" a POOL_ACCEPTED

    Scenario: It made the larger offer when the device last joined
      Given the neighbours "A", "B" and "C"
      And "B" offers 2::1+50
      And "C" offers 3::1+20
      And the device has joined through "A" with 1::1+100
      When "B" falls silent
      And "A" sends a GOODBYE
      Then the device accepts the offer of "C"

    Scenario: It never confirms the acceptance
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      And "B" offers 2::1+50
      When the device starts
      And the device accepts the offer of "A"
      And "A" falls silent
      Then the device joins through "B"

    Scenario: Its larger offer comes when the device has joined
      Given the neighbour "A"
      And the silent neighbour "B"
      And the device has joined through "A" with 1::1+1000
      When "B" sends a POOL_ADVERTISEMENT to "::" with 2::+2000
      And its offer wait passes
      Then the device sends "B" no POOL_ACCEPTED
      But "B" can reach the device at "1::1"

  @AMP-2.3.3-4 @MUST
  Rule: The child picks the offer with the most addresses in all

    Scenario Outline: The largest offer <case>
      Given the neighbours "A", "B" and "C"
      And "A" offers <A>
      And "B" offers <B>
      And "C" offers <C>
      When the device starts
      Then the device accepts the offer of "<best>"

      Examples:
        | case                       | A              | B                      | C            | best |
        | comes first                | 2::+101        | 1::+100                | 3::+100      | A    |
        | comes second               | 1::+100        | 2::+101                | 3::+100      | B    |
        | comes last                 | 1::+100        | 3::+100                | 2::+101      | C    |
        | is a sum of small pools    | 1::+100        | 2::+40, 3::+40, 4::+40 | 5::+110      | B    |
        | has the fewest pools       | 1::+9, 2::+9   | 3::+19                 | 4::+9, 5::+9 | B    |
        | needs more than 32 bits    | 1::+4294967295 | 2::+2^32               | 3::+100      | B    |
        | needs all 64 bits          | a000::+2^60    | ::1+2^63               | b000::+100   | B    |
        | is a single address        | no pools       | 1::+1                  | no pools     | B    |
        | comes before a rising pair | 1::+102        | 2::+100                | 3::+101      | A    |
        | is larger by one in 2^60   | 1000::+2^60    | 3000::+2^60, 5000::+1  | 6000::+2^60  | B    |
        | has the most pools         | 1::+3          | 4 singles from 2::     | 3::+3        | B    |

    Scenario: The largest offer comes half way through the wait
      Given the neighbour "A"
      And the silent neighbour "B"
      And "A" offers 1::+100
      When the device starts
      And the device greets "B"
      And half of its offer wait passes
      And "B" sends a POOL_ADVERTISEMENT to "::" with 2::+101
      Then the device accepts the offer of "B"

    Scenario: A smaller offer that comes twice is not counted twice
      Given the silent neighbours "A" and "B"
      When the device starts
      And the device greets "B"
      And "A" sends a POOL_ADVERTISEMENT to "::" with 1::+100
      And "A" sends a POOL_ADVERTISEMENT to "::" with 1::+100
      And "B" sends a POOL_ADVERTISEMENT to "::" with 2::+150
      Then the device accepts the offer of "B"

    Scenario: Another neighbour leaves after the largest offer has come
      Given the neighbour "A"
      And the silent neighbours "B" and "C"
      And "A" offers 1::+100
      When the device starts
      And the device greets "C"
      And "B" sends a GOODBYE to "::"
      And "C" sends a POOL_ADVERTISEMENT to "::" with 2::+50
      Then the device accepts the offer of "A"

    Scenario: The largest offer is the fourth
      Given the neighbours "A", "B", "C" and "D"
      And "A" offers 1::+100
      And "B" offers 2::+100
      And "C" offers 3::+100
      And "D" offers 4::+101
      When the device starts
      Then the device accepts the offer of "D"

    Scenario: The largest offer lies in as many pools as the device can take
      Given the neighbours "A" and "B"
      And "A" offers 1::+1002
      And "B" offers all the singles it can take from 2::, 3::+1000
      When the device starts
      Then the device accepts the offer of "B"

    Scenario: The largest offer is withdrawn, and two are left
      Given the neighbours "A", "B" and "C"
      And "A" offers 1::+100, but holds back the assignment
      And "B" offers 2::+50
      And "C" offers 3::+51
      And the device starts
      And the device accepts the offer of "A"
      When "A" sends a POOL_ADVERTISEMENT to "::" with no pools
      Then the device sends "B" no POOL_ACCEPTED
      But the device can join through "C"

    Scenario: The device joins again, and its former parent offers less
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "A" offers 2::+50
      And "B" offers 3::+51
      When "A" sends a POOL_REVOKED with 1::1+100
      Then the device sends "A" no POOL_ACCEPTED
      But the device can join through "B"

    @with:temporary-address
    Scenario: The offers come when the device has a temporary address
      Given the silent neighbours "A" and "B"
      And the device starts
      And its temporary wait passes
      And "A" sends a HELLO to "::"
      And the device asks "B" again
      When "A" sends a POOL_ADVERTISEMENT to "::" with 1::+100
      And "B" sends a POOL_ADVERTISEMENT to "::" with 2::+101
      Then the device accepts the offer of "B"

  @AMP-2.3.3-d2 @MUST
  Rule: The child accepts one offer only
    Basis: section 2.3.3, paragraph 3, sentence 1: the acceptance goes to the one parent that the child has picked.

    Scenario: Two offers are equal
      Given the neighbours "A" and "B"
      And "A" offers 1::+100
      And "B" offers 2::+100
      When the device starts
      Then the device accepts one offer, and no other

  @AMP-2.3.3-5 @SHOULD
  Rule: The parent confirms an acceptance with POOL_ASSIGNED

    Scenario: Two open offers are accepted, the later one first
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      And "B" has been offered pools
      And "C" has been offered pools
      When "C" accepts
      Then the device assigns "C" some pools
      When "B" accepts
      Then the device assigns "B" some pools

  @AMP-2.3.3-6 @AMP-2.3.3-7 @AMP-2.3.4-1 @MUST
  Rule: The child uses offered pools once they are assigned, and no sooner

    Scenario: The address is not used while the assignment is outstanding
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      Then "B" cannot reach the device at "1::1"
      And so far the device has sent no message from "1::1"
      But the device can join through "A"
      And "B" can reach the device at "1::1"

    Scenario: The pools are not shared out while the assignment is outstanding
      Given the neighbour "A"
      And the newcomer "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      Then "B" is offered nothing from 1::1+100
      But the device can join through "A"
      And "B" has been offered pools

    Scenario: An assignment that never comes is not taken for granted
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      And its hello interval passes
      Then "B" cannot reach the device at "1::1"
      But "A" offers no pools
      And the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

    Scenario: An assignment from a neighbour that was not chosen completes nothing
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      And "B" sends a POOL_ASSIGNED to "::" with 1::1+100
      Then "B" cannot reach the device at "1::1"
      But the device can join through "A"
      And "B" can reach the device at "1::1"

    Scenario: The address is used once it is assigned
      Given the neighbours "A" and "B"
      When the device has joined through "A" with 1::1+100
      Then "B" can reach the device at "1::1"

    Scenario: An assignment that nobody asked for gives a node neither an address nor pools
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 2::1+100
      When "B" sends a POOL_ASSIGNED with 1::1+10, 3::+1000
      Then "B" cannot reach the device at "1::1"
      And "C" is offered nothing from 1::1+10, 3::+1000
      But the device offers "C" some pools

  @AMP-2.3.3-8 @MUST
  Rule: The child takes the lowest address that it is assigned

    Scenario Outline: The lowest address is <where>
      Given the neighbours "A" and "B"
      When the device has joined through "A" with <pools>
      Then "B" can reach the device at "<lowest>"

      Examples:
        | where                                       | pools                                       | lowest  |
        | the only one                                | 1::7+1                                      | 1::7    |
        | in the last pool                            | 3::+9, 2::+9, 1::5+2                        | 1::5    |
        | in the middle pool                          | 3::+9, 1::5+2, 2::+9                        | 1::5    |
        | below 2^63, the others above                | 8000::+9, 7000::5+9                         | 7000::5 |
        | not lowest in its low 32 bits               | 2::1+9, 1::9+9                              | 1::9    |
        | in the last of as many pools as it can take | all the singles it can take from 5::, 4::+9 | 4::     |

    Scenario: The device joins for the second time
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "B" offers 4::+9, 2::5+2, 3::+9
      When "A" sends a GOODBYE
      And the device can join through "B"
      Then "B" can reach the device at "2::5"

    Scenario: Another neighbour's empty advertisement comes just before the assignment
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      And the device starts
      And the device accepts the offer of "A"
      When "B" sends a POOL_ADVERTISEMENT to "::" with no pools
      And "A" sends a POOL_ASSIGNED to "::" with 1::1+100
      Then "B" can reach the device at "1::1"

  @AMP-2.3.3-9 @MUST
  Rule: The node goes by no address of its pools but the lowest

    Scenario Outline: It does not answer to <which>
      Given the neighbours "A" and "B"
      When the device has joined through "A" with 1::1+100, 2::+100
      Then "B" cannot reach the device at "<address>"
      But "B" can reach the device at "1::1"

      Examples:
        | which                       | address |
        | the next address            | 1::2    |
        | the start of its other pool | 2::     |
        | its highest address         | 2::63   |

    Scenario: It stops asking from no address
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "B" can reach the device at "1::1"
      When its hello interval passes
      Then the device sends no HELLO from "::"
      But "A" can reach the device at "1::1"

    @with:rebalancing @needs:rebalance
    Scenario: It keeps its address when it is given lower ones
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 2::1+1
      When "B" has shared 1::1+100 with the device
      Then "A" cannot reach the device at "1::1"
      But "A" can reach the device at "2::1"

    Scenario: It does not acknowledge in the name of the node that a datagram is for
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends an ACKNOWLEDGED_DATAGRAM to "B"
      Then the device sends no DATAGRAM_ACK from "B"
      But "B" can reach the device

    Scenario: It does not reply in the name of a node to which it knows the way
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When "A" sends a ROUTE_DISCOVERY to "X"
      Then the device sends no ROUTE_REPLY from "X"
      But "A" can reach the device

  @AMP-2.3.3-10 @AMP-2.3.3-15 @SHOULD
  Rule: Once it has its address, the child greets the neighbours that it did not choose

    Scenario: Neighbours with a smaller offer, an empty one and no address
      Given the neighbours "A", "B" and "C"
      And the newcomer "D"
      And "B" offers 2::+10
      When the device has joined through "A" with 1::1+100
      Then the device sends "B" a HELLO from "1::1"
      And the device sends "C" a HELLO from "1::1"
      And the device sends "D" a HELLO from "1::1"

    Scenario: The device joins for the second time
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+100
      And "B" offers 2::1+50
      And "C" offers 3::1+10
      When "A" sends a POOL_REVOKED with 1::1+100
      And the device joins through "B"
      Then the device sends "A" a HELLO from "2::1"
      And the device sends "C" a HELLO from "2::1"

    @with:temporary-address
    Scenario: The device had a temporary address
      Given the neighbours "A" and "B"
      And the device starts
      And its temporary wait passes
      When the device has joined through "A" with 1::1+100
      Then the device sends "B" a HELLO from "1::1"

  @AMP-2.3.3-11 @MUST
  Rule: That greeting bears the addresses of both nodes

    Scenario: Each neighbour is greeted by the address from which it advertised
      Given the neighbours "A", "B" and "C"
      And "B" offers 2::+10
      When the device has joined through "A" with 1::1+100
      Then the first HELLO for "B", if there is one, is a HELLO from "1::1" to "B"
      And the first HELLO for "C", if there is one, is a HELLO from "1::1" to "C"
      But "B" can reach the device at "1::1"

  @AMP-2.3.3-12 @SHOULD
  Rule: A node that has joined becomes a parent in turn

    Scenario: A newcomer that was sent away before gets pools
      Given the neighbour "A"
      And the newcomer "B"
      And the device starts
      And "B" asks for addresses
      When the device has joined through "A"
      Then "B" has become its child

  @AMP-2.3.3-13 @MUST
  Rule: Pools that the parent withdraws with an empty advertisement are not used

    Scenario Outline: The empty advertisement has <form>
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      And "A" sends a POOL_ADVERTISEMENT to "::" with no pools, padded to <length> bytes
      Then "B" cannot reach the device at "1::1"
      And the device sends no message from "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

      Examples:
        | form         | length |
        | no payload   | 17     |
        | a count of 0 | 18     |

    Scenario: Another neighbour has a smaller offer
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      And "B" offers 2::1+50
      When the device starts
      And the device accepts the offer of "A"
      And "A" sends a POOL_ADVERTISEMENT to "::" with no pools
      Then the device sends no message from "1::1"
      But the device can join through "B"
      And "A" can reach the device at "2::1"

    Scenario Outline: An assignment follows an empty advertisement with <form>
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      And "A" sends a POOL_ADVERTISEMENT to "::" with no pools, padded to <length> bytes
      And "A" sends a POOL_ASSIGNED to "::" with 1::1+100
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

      Examples:
        | form         | length |
        | no payload   | 17     |
        | a count of 0 | 18     |

  @AMP-2.3.3-d3 @SHOULD
  Rule: A parent that can no longer assign what it offered says so with an empty advertisement

    Scenario: The offered pools were revoked in the meantime
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1, 2::+100
      And "B" has been offered pools
      When "A" sends a POOL_REVOKED with 2::+100
      And the device keeps or regains its address through "A"
      And "B" accepts
      Then the device answers "B" with an advertisement
      And the device sends "B" no POOL_ADVERTISEMENT with some pools
      And the device sends no POOL_ASSIGNED

  @AMP-2.3.3-14 @MUST
  Rule: The parent's address is the source of its offer and of its assignment

    Scenario: A newcomer joins
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      When "B" has been offered pools
      Then it is a POOL_ADVERTISEMENT from the device
      When "B" accepts
      And the device assigns "B" some pools
      Then it is a POOL_ASSIGNED from the device

    Scenario: The parent has nothing to offer
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1
      When "B" asks for addresses
      Then any POOL_ADVERTISEMENT for "B" is a POOL_ADVERTISEMENT from "1::1"
      But "A" can reach the device

  @AMP-2.3.3-16 @SHOULD
  Rule: A node that is offered nothing keeps asking

    Scenario Outline: Its neighbour <does>
      Given the <kind> "A"
      When the device starts
      And the device greets "A"
      Then within its hello interval the device sends "A" a HELLO from "::"
      And within its hello interval the device sends "A" a HELLO from "::"
      And within its hello interval the device sends "A" a HELLO from "::"
      And within its hello interval the device sends "A" a HELLO from "::"
      And the device joins through "A" with 1::1+100

      Examples:
        | does                 | kind             |
        | answers with nothing | neighbour        |
        | stays silent         | silent neighbour |

    @needs:link
    Scenario: A link that comes up later
      Given the neighbour "A"
      And the device starts
      And the device greets "A"
      When a link to "B" comes up
      Then the device joins through "B" with 1::1+100

    Scenario Outline: The device has accepted an offer, and then <event>
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      And <stimulus>
      Then the device joins through "B" with 2::1+50

      Examples:
        | event             | stimulus                                             |
        | it is withdrawn   | "A" sends a POOL_ADVERTISEMENT to "::" with no pools |
        | it is revoked     | "A" sends a POOL_REVOKED to "::" with 1::1+100       |
        | its sender leaves | "A" sends a GOODBYE to "::"                          |

      @needs:link
      Examples:
        | event              | stimulus                  |
        | its link goes down | the link to "A" goes down |

    Scenario: Its only parent leaves, and comes back
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      When "A" sends a GOODBYE
      And "A" announces itself
      Then the device joins through "A" with 1::1+100
      And "B" can reach the device at "1::1"

  @AMP-2.3.3-17 @MUST
  Rule: A neighbour's announcement on a new link starts no acquisition

    Scenario: The device neither offers nor asks
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And the silent neighbour "C"
      When "C" sends a HELLO to "::"
      Then the device sends "C" no POOL_ADVERTISEMENT to "::"
      And the device sends no HELLO from "::"
      But "B" has been offered pools

    @without:rebalancing
    Scenario: No offer is made to the announced address either
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And the silent neighbour "C"
      When "C" sends a HELLO to "::"
      Then the device sends "C" no POOL_ADVERTISEMENT
      But "B" has been offered pools

    Scenario: The announced address is a temporary one
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And the newcomer "C"
      When "C" takes the address "ff00::c"
      And "C" sends a HELLO to "::"
      Then the device sends "C" no POOL_ADVERTISEMENT to "::"
      But "B" has been offered pools

    @needs:link
    Scenario: The link has been up before
      Given the neighbours "A" and "C"
      And the newcomer "B"
      And the device has joined through "A"
      And the link to "C" goes down
      When the link to "C" comes back, with another node at its end
      Then the device sends "C" no POOL_ADVERTISEMENT to "::"
      But "B" has been offered pools

  @AMP-2.3.3-18 @SHOULD
  Rule: An announcement is answered by a HELLO with both addresses

    Scenario: A neighbour announces itself on a new link
      Given the neighbour "A"
      And the device has joined through "A"
      And the silent neighbour "B"
      When "B" sends a HELLO to "::"
      Then the device sends "B" a HELLO from the device to "B"

  @AMP-2.3.3-d4 @INFO
  Rule: A node that has an address announces it on a new link

    @needs:link
    Scenario: A link comes up
      Given the neighbour "A"
      And the device has joined through "A"
      When a link to "B" comes up
      Then the device sends "B" a HELLO from the device to "::"

  @AMP-2.3.3-d5 @MUST
  Rule: A node boots without an address
    Basis: section 2.3.3, paragraph 1, sentence 1: a node that has just booted has no address and knows nothing of the network.

    @needs:reboot
    Scenario: The address from before a reboot is not used
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "A" offers no pools
      When the device reboots
      Then "B" cannot reach the device at "1::1"
      But the device can join through "A" with 1::1+100
      And "B" can reach the device at "1::1"

    @needs:reboot
    Scenario: The pools from before a reboot are not shared out
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1000
      And "A" offers ::1+100
      When the device reboots
      And the device joins through "A"
      Then "B" is offered nothing from 1::1+1000
      But the device offers "B" some pools
