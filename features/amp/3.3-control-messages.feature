Feature: Control Messages
  draft-schulte-amp-mesh-protocol-00, section 3.3

  @AMP-3.3-1 @MUST
  Rule: A control message goes no further than the next neighbour

    Scenario Outline: A <type> for <whom>
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "B" sends a <type> to <destination>
      Then the device does not pass it on
      And the device sends no message to "X"
      But "C" sends a DATAGRAM to "A"
      And the device passes it on to "A"

      Examples:
        | type        | whom       | destination |
        | HELLO       | no one     | "::"        |
        | HELLO       | a far node | "X"         |
        | GOODBYE     | the device | the device  |
        | GOODBYE     | a far node | "X"         |
        | GOODBYE_ACK | a far node | "X"         |

    Scenario: A request that the device cannot serve
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1
      When "B" asks for addresses
      Then the device does not pass it on
      But "A" can reach the device
