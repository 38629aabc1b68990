Feature: ACKNOWLEDGED_DATAGRAM
  draft-schulte-amp-mesh-protocol-00, section 3.4.2

  @AMP-3.4.2-d1 @MUST
  Rule: ACKNOWLEDGED_DATAGRAM is 0xD2, the hop count, the hop limit, a code and a length in two bytes each, and up to 1001 bytes of data
    Basis: section 3.4.2, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    @needs:configure @needs:send
    Scenario Outline: <length> bytes go each way
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends an ACKNOWLEDGED_DATAGRAM to "A" with <length> bytes of data
      And the device sends "A" a frame of type ACKNOWLEDGED_DATAGRAM
      Then it carries the application's data
      When "A" sends an ACKNOWLEDGED_DATAGRAM with <length> bytes of data
      Then the application gets it

      Examples:
        | length |
        | 0      |
        | 258    |
        | 1001   |
