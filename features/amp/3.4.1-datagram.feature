Feature: DATAGRAM
  draft-schulte-amp-mesh-protocol-00, section 3.4.1

  @AMP-3.4.1-d1 @MUST
  Rule: DATAGRAM is 0xD1, the hop count, the hop limit, a length in two bytes, and up to 1003 bytes of data
    Basis: section 3.4.1, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    @needs:configure @needs:send
    Scenario Outline: <length> bytes go each way
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends a DATAGRAM to "A" with <length> bytes of data
      And the device sends "A" a frame of type DATAGRAM
      Then it carries the application's data
      When "A" sends a DATAGRAM with <length> bytes of data
      Then the application gets it

      Examples:
        | length |
        | 0      |
        | 258    |
        | 1003   |
