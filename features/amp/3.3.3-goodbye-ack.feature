Feature: GOODBYE_ACK
  draft-schulte-amp-mesh-protocol-00, section 3.3.3

  @AMP-3.3.3-d1 @MUST
  Rule: GOODBYE_ACK is 0xC3, and a header alone
    Basis: section 3.3.3, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    Scenario Outline: <who> leaves
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And "C" can reach the device
      When "<sender>" sends a GOODBYE
      Then any GOODBYE_ACK for "<sender>" is a GOODBYE_ACK to "<sender>"

      Examples:
        | who               | sender |
        | The parent        | A      |
        | Another neighbour | B      |
