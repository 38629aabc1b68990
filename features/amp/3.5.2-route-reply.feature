Feature: ROUTE_REPLY
  draft-schulte-amp-mesh-protocol-00, section 3.5.2

  @AMP-3.5.2-d1 @MUST
  Rule: ROUTE_REPLY is 0xF2, the hop count and the hop limit
    Basis: section 3.5.2, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    Scenario: The device passes one on
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a ROUTE_REPLY from "X" to "B" with hop count 2 and hop limit 9
      Then any ROUTE_REPLY for "B" is a ROUTE_REPLY from "X" to "B" with hop limit 9
      But the device passes it on to "B"

    @with:routing
    Scenario: The device starts one
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a ROUTE_DISCOVERY from "X" with hop count 2
      Then any ROUTE_REPLY for "A" is a ROUTE_REPLY from the device to "X"
      But "A" can reach the device

  @AMP-3.5.2-1 @MUST
  Rule: A reply's hop limit is the hop count with which the discovery arrived

    @with:routing
    Scenario Outline: The discovery arrives with <count>
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a ROUTE_DISCOVERY from "<source>" with hop count <count> and hop limit 255
      Then any ROUTE_REPLY for "A" is a ROUTE_REPLY with hop limit <count>
      But "A" can reach the device

      Examples:
        | source | count |
        | A      | 0     |
        | X      | 4     |
        | X      | 255   |

    @without:routing
    Scenario: A node that only floods need not reply, but may not reply wrongly
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a ROUTE_DISCOVERY from "X" with hop count 4
      Then any ROUTE_REPLY for "A" is a ROUTE_REPLY with hop limit 4
      And any ROUTE_REPLY for "B" is a ROUTE_REPLY with hop limit 4
      But "B" can reach the device

    @with:routing
    Scenario: The device knows a longer way to the seeker
      Given the neighbour "A"
      And the device has joined through "A"
      And the device has heard from "X", 6 hops away through "A"
      When "A" sends a ROUTE_DISCOVERY from "X" with hop count 2
      Then any ROUTE_REPLY for "A" is a ROUTE_REPLY with hop limit 2
      But "A" can reach the device
