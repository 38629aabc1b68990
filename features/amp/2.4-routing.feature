Feature: Routing
  draft-schulte-amp-mesh-protocol-00, section 2.4

  @AMP-2.4-1 @AMP-2.4.4-4 @SHOULD @with:routing
  Rule: Each use of a route starts its timeout anew

    Scenario: Forwarding keeps a route alive
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When half of its route timeout passes
      And the device routes from "A" to "X" through "B"
      And half of its route timeout passes
      Then the device routes from "A" to "X" through "B"
      When half of its route timeout passes
      Then the device routes from "A" to "X" through "B"

    @needs:send
    Scenario: The device's own datagrams keep a route alive
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When half of its route timeout passes
      And the application sends a DATAGRAM to "X"
      And half of its route timeout passes
      And the application sends a DATAGRAM to "X"
      And half of its route timeout passes
      Then the device routes from "A" to "X" through "B"

    Scenario Outline: One use keeps a route alive: <use>
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When just over half of its route timeout passes
      And <sender> sends <message> to "X"
      And just over half of its route timeout passes
      Then the device routes from "A" to "X" through "B"

      Examples:
        | use                       | sender | message        |
        | a passing acknowledgement | "A"    | a DATAGRAM_ACK |
        | a passing reply           | "A"    | a ROUTE_REPLY  |

      @needs:send
      Examples:
        | use                           | sender          | message                  |
        | its own acknowledged datagram | the application | an ACKNOWLEDGED_DATAGRAM |

  @AMP-2.4-2 @MUST @with:routing
  Rule: Routes do not survive a restart, a rejoin or a move

    @needs:reboot
    Scenario: The device reboots
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has learnt a route to "X", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"
      When the device reboots
      And the device has joined through "A"
      Then the device has no route from "A" to "X"
      But the device has learnt a route to "X", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"

    Scenario Outline: The device joins again elsewhere when <event>
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A" with 1::1+100
      And the device has learnt a route to "X", 3 hops away through "B"
      And the device routes from "C" to "X" through "B"
      And "C" offers 2::1+50
      When <stimulus>
      And the device has joined through "C" with 2::1+50
      Then the device has no route from "C" to "X"
      But the device has learnt a route to "X", 3 hops away through "B"
      And the device routes from "C" to "X" through "B"

      Examples:
        | event                 | stimulus                               |
        | its pools are revoked | "A" sends a POOL_REVOKED with 1::1+100 |
        | its parent leaves     | "A" sends a GOODBYE                    |

      @needs:link
      Examples:
        | event                       | stimulus                  |
        | its parent's link goes down | the link to "A" goes down |

    @needs:link
    Scenario: The device moves, so that every link comes back with another node at its end
      Given the neighbours "A", "B" and "C"
      And the device has started as the initial node with 1::1+100
      And "A" announces itself
      And "B" announces itself
      And "C" announces itself
      And the device has learnt a route to "X", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"
      When the link to "A" goes down
      And the link to "B" goes down
      And the link to "C" goes down
      And the link to "A" comes back, with another node at its end
      And the link to "B" comes back, with another node at its end
      And the link to "C" comes back, with another node at its end
      Then the device has no route from "A" to "X"
      But the device has learnt a route to "X", 3 hops away through "C"
      And the device routes from "A" to "X" through "C"

  @AMP-2.4-3 @MUST @with:routing
  Rule: The route to a neighbour never times out

    Scenario: The parent, a child and another neighbour stay idle
      Given the neighbours "A", "B" and "D"
      And the newcomer "C"
      And the device has joined through "A"
      And "C" has become its child
      And the device routes from "D" to "A" through "A"
      When its route timeout passes
      Then the device routes from "D" to "A" through "A"
      And the device routes from "D" to "B" through "B"
      And the device routes from "D" to "C" through "C"

    Scenario: Traffic from a neighbour does not put a timeout on its route
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And "B" sends a DATAGRAM to "C"
      And "C" sends a DATAGRAM to "B"
      And the device routes from "A" to "B" through "B"
      When its route timeout passes
      Then the device routes from "A" to "B" through "B"

    Scenario: A neighbour that turned an offer down stays idle
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A"
      And "C" has been offered pools
      And "C" gets its address elsewhere, and tells the device
      And the device routes from "A" to "C" through "C"
      When its route timeout passes
      Then the device routes from "A" to "C" through "C"

  @AMP-2.4-d1 @MUST @with:routing
  Rule: The neighbours that a node meets in acquisition are routes of one hop
    Basis: section 2.4, paragraph 3, sentence 2: the neighbours known from the acquisition go into the table at one hop.

    Scenario: The parent, a child, a neighbour that advertised and one that turned an offer down
      Given the neighbours "A" and "B"
      And the newcomers "C" and "D"
      And the device has joined through "A"
      And "C" has become its child
      And "D" has been offered pools
      When "D" gets its address elsewhere, and tells the device
      And the device has learnt a route to "X", 3 hops away through "A"
      And the device routes from "B" to "X" through "A"
      Then the device routes from "B" to "A" through "A"
      And the device routes from "B" to "C" through "C"
      And the device routes from "B" to "D" through "D"

    @reading:amp.route-moves=shorter
    Scenario: A path of two hops does not replace such a route
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device routes from "A" to "B" through "B"
      When the device has learnt a route to "B", 2 hops away through "C"
      Then the device routes from "A" to "B" through "B"

    Scenario: A neighbour loses its address, and becomes a child with several pools
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+50, 2::+7, 3::+20
      And the device routes from "A" to "B" through "B"
      When "C" loses its address
      And "C" has become its child
      Then the device routes from "A" to "C" through "C"

    @with:rebalancing @needs:rebalance
    Scenario: A neighbour keeps its address when the device shares pools with it
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device routes from "A" to "B" through "B"
      When the device has shared its pools with "B"
      Then the device routes from "A" to "B" through "B"
