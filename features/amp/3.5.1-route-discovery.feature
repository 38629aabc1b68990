Feature: ROUTE_DISCOVERY
  draft-schulte-amp-mesh-protocol-00, section 3.5.1

  @AMP-3.5.1-d1 @MUST
  Rule: ROUTE_DISCOVERY is 0xF1, the hop count and the hop limit
    Basis: section 3.5.1, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    Scenario: The device passes one on
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count 2 and hop limit 9
      Then any ROUTE_DISCOVERY for "B" is a ROUTE_DISCOVERY from "X" to "Y" with hop limit 9
      But the device passes it on to "B"

    @with:routing @needs:send
    Scenario: The device starts one
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends a DATAGRAM to "X"
      Then any ROUTE_DISCOVERY for "A" is a ROUTE_DISCOVERY from the device to "X"
      But "A" can reach the device
