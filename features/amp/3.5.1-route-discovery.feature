Feature: ROUTE_DISCOVERY
  draft-schulte-amp-mesh-protocol-00, section 3.5.1

  @AMP-3.5.1-d1 @MUST
  Rule: ROUTE_DISCOVERY is 0xF1, the hop count and the hop limit

    Scenario: The device passes one on
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count 2 and hop limit 9
      And the device sends "B" a frame of type ROUTE_DISCOVERY
      Then it is a ROUTE_DISCOVERY from "X" to "Y" with hop limit 9

    @with:routing @needs:send
    Scenario: The device starts one
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends a DATAGRAM to "X"
      Then any ROUTE_DISCOVERY for "A" is a ROUTE_DISCOVERY from the device to "X"
      But "A" can reach the device
