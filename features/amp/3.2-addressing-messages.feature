Feature: Addressing Messages
  draft-schulte-amp-mesh-protocol-00, section 3.2

  @AMP-3.2-1 @AMP-3.2-2 @MUST
  Rule: An addressing message goes no further than the next neighbour

    Scenario Outline: A <type> for <whom>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "B" sends a <type> to <destination><content>
      Then the device does not pass it on
      And the device sends no message to "X"
      But "B" sends a DATAGRAM to "A"
      And the device passes it on to "A"

      Examples:
        | type                 | whom       | destination | content   |
        | POOL_ADVERTISEMENT   | no one     | "::"        | , 2::+100 |
        | POOL_ADVERTISEMENT   | a far node | "X"         | , 2::+100 |
        | POOL_ACCEPTED        | a far node | "X"         |           |
        | POOL_ASSIGNED        | no one     | "::"        | , 2::+100 |
        | POOL_REVOKED         | the device | the device  | , 2::+100 |
        | POOL_REVOKED         | a far node | "X"         | , 2::+100 |
        | BIN_CAPACITY_REQUEST | the device | the device  |           |

  @AMP-3.2-3 @MUST
  Rule: An addressing message names only the two ends of its link, or no one

    Scenario Outline: The device joins, takes children and passes on <revocation>
      Given the neighbours "A" and "B"
      And the newcomers "C" and "D"
      And the device has joined through "A" with 1::1+100
      And "C" has become its child
      And "D" has become its child
      And "X" is the present address of "C"
      And "Y" is the present address of "D"
      When "A" sends <message>
      And the device sends "C" a POOL_REVOKED
      Then any POOL_REVOKED for "C" is a POOL_REVOKED from "1::1" or "::" to "X" or "::"
      And any POOL_REVOKED for "D" is a POOL_REVOKED from "1::1" or "::" to "Y" or "::"

      Examples:
        | revocation   | message                      |
        | a revocation | a POOL_REVOKED with 1::1+100 |
        | a GOODBYE    | a GOODBYE                    |
