Feature: DATAGRAM_ACK
  draft-schulte-amp-mesh-protocol-00, section 3.4.3

  @AMP-3.4.3-d1 @MUST
  Rule: DATAGRAM_ACK is 0xD3, the hop count, the hop limit and a code in two bytes
    Basis: section 3.4.3, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    Scenario: The device acknowledges
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends an ACKNOWLEDGED_DATAGRAM with code 258
      Then any DATAGRAM_ACK for "A" is a DATAGRAM_ACK with code 258
      But "B" can reach the device

    @needs:configure @needs:send
    Scenario: The device reads an acknowledgement, and delivers nothing
      Given the neighbour "A"
      And the device has joined through "A"
      And the application sends "A" up to 1 acknowledged datagram
      When "A" acknowledges the first
      Then the application hears of that acknowledgement
      And the application does not get it

    @with:routing @needs:configure @needs:send
    Scenario: The acknowledgement comes after a later datagram has found no route
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the device has learnt a route to "X", 3 hops away through "B"
      And its reply time passes
      And the application sends an ACKNOWLEDGED_DATAGRAM to "X"
      And its route timeout passes
      And the application tries to send a DATAGRAM to "X"
      And its discovery wait passes
      When "B" sends a DATAGRAM_ACK from "X" with hop count 2 and the oldest code in flight to "X"
      Then the application hears of that acknowledgement
