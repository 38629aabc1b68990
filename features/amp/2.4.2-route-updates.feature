Feature: Route Updates
  draft-schulte-amp-mesh-protocol-00, section 2.4.2

  @AMP-2.4.2-1 @SHOULD @with:routing
  Rule: Every message teaches a route, whatever its type and whoever it is for

    Scenario Outline: A <type> for another node
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "B" sends a <type> from "X" to "Y" with hop count 2
      Then the device routes from "A" to "X" through "B"

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_DISCOVERY       |
        | ROUTE_REPLY           |

    Scenario: A HELLO on a new link
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the silent neighbour "C"
      When "C" announces itself
      Then the device routes from "A" to "C" through "C"

    @with:gateway @needs:link
    Scenario: The far side of a closed gateway is heard another way
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the gateway "G" is open
      And "G" sends a GOODBYE
      When the device has heard from "G", 2 hops away through "B"
      Then the device routes from "A" to "G" through "B"

    Scenario: A message that has used up its hops
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "B" sends a DATAGRAM from "X" to "Y" with hop count 2 and hop limit 2
      Then the device routes from "A" to "X" through "B"

  @AMP-2.4.2-2 @SHOULD @with:routing
  Rule: A new route holds the link of arrival, the hop count and a timeout

    Scenario: A discovery with one hop more is a detour, and one with as many is not
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the device has heard from "X", 4 hops away through "B"
      When "B" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count 4
      Then the device does not pass it on
      When "B" sends a ROUTE_DISCOVERY from "X" to "Z" with hop count 3
      Then the device passes it on to "A"

    Scenario: The route is never used, and times out
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When its route timeout passes
      Then the device has no route from "A" to "X"
      But the device has heard from "X", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"

  @AMP-2.4.2-5 @SHOULD @with:routing
  Rule: A route moves to the link on which its destination is now heard

    Scenario: The new path is shorter
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 4 hops away through "B"
      When "C" sends a DATAGRAM from "X" to "A" with hop count 1
      Then the device routes from "A" to "X" through "C"

    @reading:amp.route-moves=shorter
    Scenario: A longer path leaves the route alone
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When the device has heard from "X", 4 hops away through "C"
      Then the device routes from "A" to "X" through "B"

    @reading:amp.route-moves=always
    Scenario Outline: The new path is <length>
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When the device has heard from "X", <hops> hops away through "C"
      Then the device routes from "A" to "X" through "C"

      Examples:
        | length  | hops |
        | as long | 3    |
        | longer  | 4    |

  @AMP-2.4.2-d1 @INFO @with:routing
  Rule: A higher hop count on a route's own link leaves the stored one alone

    Scenario: A discovery between the two counts is still a detour
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When the device has heard from "X", 6 hops away through "B"
      And "B" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count 3
      Then the device does not pass it on
      But "B" sends a ROUTE_DISCOVERY from "X" to "Z" with hop count 2
      And the device passes it on to "A"
