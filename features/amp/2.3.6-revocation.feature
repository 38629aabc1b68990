Feature: Address Revocation
  draft-schulte-amp-mesh-protocol-00, section 2.3.6

  @AMP-2.3.6-1 @MUST
  Rule: A revocation is passed on to every node that was assigned the addresses

    Scenario: The parent says GOODBYE
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A" with 1::1+50, 2::+7, 3::+20
      And "B" has become its child
      And "C" has become its child
      And "D" has become its child
      When "A" sends a GOODBYE
      Then the device revokes all that "B" holds of 1::1+50, 2::+7, 3::+20
      And the device revokes all that "C" holds of 1::1+50, 2::+7, 3::+20
      And the device revokes all that "D" holds of 1::1+50, 2::+7, 3::+20

    Scenario: The child holds as many pools as the device could take
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1001, all the singles it can take from 2::
      And "B" has become its child
      When "A" sends a GOODBYE
      Then the device revokes all that "B" holds of 1::1+1001, 61 singles from 2::

    Scenario: What the child has left lies in more pools than one message can list
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1001, all the singles it can take from 2::
      And "B" has become its child
      And "A" sends a POOL_REVOKED with 3 singles from 1::3e0
      When "A" sends a GOODBYE
      Then the device revokes all that "B" holds of 1::1+1001, 61 singles from 2::

  @AMP-2.3.6-2 @MUST
  Rule: A node that shuts down says GOODBYE to every neighbour

    @needs:shutdown
    Scenario: Its parent, its child and another neighbour
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A"
      And "C" has become its child
      When the application shuts the device down
      Then the device sends "A" a GOODBYE
      And the device sends "B" a GOODBYE
      And the device sends "C" a GOODBYE

    @with:gateway @needs:link @needs:shutdown
    Scenario: Its neighbour beyond a gateway
      Given the neighbour "A"
      And the device has joined through "A"
      And the gateway "G" is open
      When the application shuts the device down
      Then the device sends "G" a GOODBYE

    @needs:shutdown
    Scenario: A neighbour that has a temporary address
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And "B" sends a HELLO from "ff00::b" to "::"
      And its reply time passes
      When the application shuts the device down
      Then the device sends "B" a GOODBYE

    @with:temporary-address @needs:shutdown
    Scenario: The device has a temporary address
      Given the neighbour "A"
      And the device starts
      And its temporary wait passes
      And the device shows "A" an address of its own choice
      When the application shuts the device down
      Then the device sends "A" a GOODBYE

  @AMP-2.3.6-3 @MUST
  Rule: A GOODBYE revokes the pools that came from its sender

    Scenario: The device's own address
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "B" can reach the device at "1::1"
      When "A" sends a GOODBYE
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

    Scenario: The rest of its pools
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+1000
      And "B" offers ::1+100
      When "A" sends a GOODBYE
      And the device has joined through "B" with ::1+100
      Then "C" is offered nothing from 1::1+1000
      But the device offers "C" some pools

    Scenario: A child's GOODBYE leaves the device and its other child alone
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A" with 1::1+100
      And "B" has become its child
      And "C" has become its child
      When "B" sends a GOODBYE
      Then the device revokes nothing that "C" holds
      And "A" can reach the device at "1::1"

    @with:rebalancing @needs:rebalance
    Scenario: Pools that came by rebalancing
      Given the neighbours "A" and "B"
      And the newcomers "C" and "D"
      And the device has joined through "A" with 1::1+1
      And "B" has shared 2::+1000 with the device
      And "C" has become its child
      When "B" sends a GOODBYE
      Then the device revokes all that "C" holds of 2::+1000
      And "D" is offered nothing from 2::+1000

  @AMP-2.3.6-4 @SHOULD
  Rule: A GOODBYE is acknowledged

    Scenario Outline: It comes from <whom>
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A"
      And "C" has become its child
      When "<sender>" sends a GOODBYE
      Then the device sends "<sender>" a GOODBYE_ACK

      Examples:
        | whom              | sender |
        | the parent        | A      |
        | another neighbour | B      |
        | a child           | C      |

    Scenario: The first acknowledgement is lost
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And "B" sends a GOODBYE
      And the device sends "B" a GOODBYE_ACK
      When "B" sends a GOODBYE
      Then the device sends "B" a GOODBYE_ACK

    @needs:shutdown
    Scenario: The device is itself waiting to go
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the application shuts the device down
      And the device sends "B" a GOODBYE
      And the device stays on for now
      When "B" sends a GOODBYE
      Then the device sends "B" a GOODBYE_ACK

  @AMP-2.3.6-5 @SHOULD
  Rule: A node that shuts down waits for the acknowledgements

    @needs:shutdown
    Scenario: Nobody has answered
      Given the neighbour "A"
      And the device has joined through "A"
      When the application shuts the device down
      Then the device stays on for now
      But "A" sends a GOODBYE_ACK
      And the device powers off

    @needs:shutdown
    Scenario: One of two neighbours has answered twice
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application shuts the device down
      And the device sends "A" a GOODBYE
      And "A" sends a GOODBYE_ACK
      And "A" sends a GOODBYE_ACK
      Then the device stays on for now
      But "B" sends a GOODBYE_ACK
      And the device powers off

    @needs:shutdown
    Scenario Outline: An acknowledgement <naming> another node does not end a shutdown
      Given the neighbour "A"
      And the device has joined through "A"
      And the application shuts the device down
      When "A" sends a GOODBYE_ACK <naming> "X"
      Then the device stays on for now
      But "A" sends a GOODBYE_ACK
      And the device powers off

      Examples:
        | naming |
        | from   |
        | to     |

    @needs:link @needs:shutdown
    Scenario: One of two neighbours has answered, and its link goes down
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application shuts the device down
      And the device sends "B" a GOODBYE
      And "B" sends a GOODBYE_ACK
      And the link to "B" goes down
      Then the device stays on for now
      But "A" sends a GOODBYE_ACK
      And the device powers off

  @AMP-2.3.6-6 @SHOULD
  Rule: A GOODBYE that is not acknowledged is sent again

    @needs:shutdown
    Scenario: One of two neighbours stays silent
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application shuts the device down
      And the device sends "B" a GOODBYE
      And "A" sends a GOODBYE_ACK
      Then the device says GOODBYE to "B" again

    @with:soft-gateway @needs:configure @needs:shutdown
    Scenario: Only one node of a soft gateway has been answered
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      When the application shuts the device down
      And the device sends "B" a GOODBYE
      And "A" sends a GOODBYE_ACK
      Then the device says GOODBYE to "B" again
      But "B" sends a GOODBYE_ACK to "2::1"
      And the device powers off

    @needs:shutdown
    Scenario Outline: Nobody answers, and the <which> neighbour is told again
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application shuts the device down
      And the device sends "<neighbour>" a GOODBYE
      Then the device says GOODBYE to "<neighbour>" again

      Examples:
        | which | neighbour |
        | first | A         |
        | last  | B         |

  @AMP-2.3.6-7 @MUST
  Rule: Children are told at once of a POOL_REVOKED that covers their addresses

    Scenario: All pools are revoked
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A" with 1::1+100
      And "B" has become its child
      And "C" has become its child
      When "A" sends a POOL_REVOKED with 1::1+100
      Then the device revokes all that "B" holds of 1::1+100
      And the device revokes all that "C" holds of 1::1+100

    Scenario: The device's own pool is spared
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+3, 2::+100, 3::+10
      And "B" has become its child
      When "A" sends a POOL_REVOKED with 2::+100, 3::+10
      Then the device revokes all that "B" holds of 2::+100, 3::+10

    Scenario Outline: Only the <end> of a child's addresses is revoked
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+100
      And "B" has become its child
      When "A" revokes one address, the <end> that "B" holds
      Then the device revokes that address at "B"

      Examples:
        | end     |
        | lowest  |
        | highest |

    Scenario: The parent has lost its own address, and writes from none
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+100
      And "B" has become its child
      When "A" sends a POOL_REVOKED from "::" with 1::1+100
      Then the device revokes all that "B" holds of 1::1+100

    Scenario: The parent names a wider pool than the device holds
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::100+100
      And "B" has become its child
      When "A" sends a POOL_REVOKED with 1::+2^32
      Then the device revokes all that "B" holds of 1::100+100

    Scenario: The child's pool needs more than 32 bits, and lies across 2^63
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 7fff:ff40::+2^40
      And "B" has become its child
      When "A" sends a POOL_REVOKED with 7fff:ff40::+2^40
      Then the device revokes all that "B" holds of 7fff:ff40::+2^40

  @AMP-2.3.6-8 @MUST
  Rule: The loss of a link revokes, at the children, what came over it

    @needs:link
    Scenario: The link to the parent goes down
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A" with 1::1+50, 2::+7, 3::+20
      And "B" has become its child
      And "C" has become its child
      When the link to "A" goes down
      Then the device revokes all that "B" holds of 1::1+50, 2::+7, 3::+20
      And the device revokes all that "C" holds of 1::1+50, 2::+7, 3::+20

    @needs:link
    Scenario: The link to another child goes down
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      And "B" has become its child
      And "C" has become its child
      When the link to "B" goes down
      Then the device revokes nothing that "C" holds
      But the link to "A" goes down
      And the device sends "C" a POOL_REVOKED

  @AMP-2.3.6-d1 @MUST
  Rule: A revocation also counts in the middle of an acquisition
    Basis: section 2.3.6, paragraph 1, sentences 2 and 5: revoked pools can be neither used nor assigned, and an acquisition under way is no exception.

    Scenario Outline: The device has accepted an offer when <event>
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      And <stimulus>
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

      Examples:
        | event             | stimulus                                       |
        | it is revoked     | "A" sends a POOL_REVOKED to "::" with 1::1+100 |
        | its sender leaves | "A" sends a GOODBYE to "::"                    |

      @needs:link
      Examples:
        | event              | stimulus                  |
        | its link goes down | the link to "A" goes down |

    Scenario Outline: The device has made an offer when <event>
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+100
      And "C" has been offered pools
      When <stimulus>
      And "C" accepts
      Then for now the device sends "C" no POOL_ASSIGNED
      But the device can join through "B" with 2::1+50
      And "C" has become its child
      And the offer holds only free addresses

      Examples:
        | event                 | stimulus                               |
        | its pools are revoked | "A" sends a POOL_REVOKED with 1::1+100 |
        | its parent leaves     | "A" sends a GOODBYE                    |

    Scenario: Part of an offer is revoked
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+3, 2::+100, 3::+10
      And "B" has been offered pools
      When "A" sends a POOL_REVOKED with 2::+100
      And the device keeps or regains its address through "A"
      And "B" accepts
      Then the device assigns "B" nothing from 2::+100
      But "A" has been offered pools

    Scenario Outline: The device has made an offer when <event>, and has joined again since
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+100
      And "C" has been offered pools
      And "B" offers 2::1+50
      When <stimulus>
      And the device can join through "B"
      And "C" accepts
      Then the device assigns "C" nothing from 1::1+100
      And "C" is offered nothing from 1::1+100
      But the device offers "C" some pools

      Examples:
        | event                 | stimulus                               |
        | its pools are revoked | "A" sends a POOL_REVOKED with 1::1+100 |
        | its parent leaves     | "A" sends a GOODBYE                    |

      @needs:link
      Examples:
        | event                       | stimulus                  |
        | its parent's link goes down | the link to "A" goes down |

    @needs:link
    Scenario: The assignment comes from the next node on the chosen parent's link
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      And the device starts
      And the device accepts the offer of "A"
      When the link to "A" goes down
      And the link to "A" comes back, with another node at its end
      And "A" sends a POOL_ASSIGNED to "::" with 1::1+100
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

  @AMP-2.3.6-d2 @SHOULD
  Rule: A node whose address is revoked acquires a new one

    Scenario: The same parent has new pools
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "A" offers 2::1+50
      When "A" sends a POOL_REVOKED with 1::1+100
      Then the device joins through "A"
      And "B" can reach the device at "2::1"

    Scenario Outline: Another neighbour has pools when <event>
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "B" offers 2::1+50
      When <stimulus>
      Then the device joins through "B"
      And "B" can reach the device at "2::1"

      Examples:
        | event             | stimulus            |
        | its parent leaves | "A" sends a GOODBYE |

      @needs:link
      Examples:
        | event                       | stimulus                  |
        | its parent's link goes down | the link to "A" goes down |

  @AMP-2.3.6-d3 @SHOULD
  Rule: A revocation costs no more than the addresses that it names

    Scenario: The device keeps its own address, and its child what was not named
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+3, 2::+100, 3::+10
      And "B" has become its child
      When "A" sends a POOL_REVOKED with 3::+10
      Then the device revokes nothing that "B" holds outside 3::+10
      And "A" can reach the device at "1::1"

    Scenario: The revoked pools end just below the device's pool, and begin just above it
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::9+1
      And "A" offers no pools
      When "A" sends a POOL_REVOKED with 1::1+8, 1::a+8
      Then "B" can reach the device at "1::9"

    Scenario: The sender of the largest offer revokes other pools
      Given the silent neighbours "A", "B" and "C"
      When the device starts
      And the device greets "C"
      And "A" sends a POOL_ADVERTISEMENT to "::" with 1::+100
      And "B" sends a POOL_ADVERTISEMENT to "::" with 2::+200
      And "B" sends a POOL_REVOKED to "::" with 1::+100, 3::+100
      Then the device accepts the offer of "B"

    @with:routing
    Scenario: The routes to the addresses on both sides of a revoked pool stay
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+3, 2::1+100
      And the device has heard from "2::", 3 hops away through "B"
      And the device has heard from "2::65", 3 hops away through "B"
      When "A" sends a POOL_REVOKED with 2::1+100
      Then the device routes from "A" to "2::" through "B"
      And the device routes from "A" to "2::65" through "B"

    @with:rebalancing @needs:rebalance
    Scenario: A donor lists what the parent gave after what it gave itself
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+1
      And "A" offers no pools
      And "B" has shared 2::+1000 with the device
      When "B" sends a POOL_REVOKED with 2::+1000, 1::1+1
      Then "A" can reach the device at "1::1"

  @AMP-2.3.6-d4 @SHOULD
  Rule: An offer is void once its sender revokes it or leaves

    Scenario Outline: The device has not yet chosen the largest offer when <event>
      Given the silent neighbours "A" and "B"
      When the device starts
      And the device greets "B"
      And "A" sends a POOL_ADVERTISEMENT to "::" with 1::1+100
      And <stimulus>
      And "B" sends a POOL_ADVERTISEMENT to "::" with 2::1+50
      And its offer wait passes
      Then the device sends "A" no POOL_ACCEPTED
      But the device can join through "B"

      Examples:
        | event             | stimulus                                       |
        | it is revoked     | "A" sends a POOL_REVOKED to "::" with 1::1+100 |
        | its sender leaves | "A" sends a GOODBYE to "::"                    |

      @needs:link
      Examples:
        | event              | stimulus                  |
        | its link goes down | the link to "A" goes down |

    Scenario Outline: The <news> overtakes the assignment
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      And "A" sends <message>
      And "A" sends a POOL_ASSIGNED to "::" with 1::1+100
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

      Examples:
        | news       | message                              |
        | revocation | a POOL_REVOKED to "::" with 1::1+100 |
        | GOODBYE    | a GOODBYE to "::"                    |
