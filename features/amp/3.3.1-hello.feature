Feature: HELLO
  draft-schulte-amp-mesh-protocol-00, section 3.3.1

  @AMP-3.3.1-d1 @MUST
  Rule: HELLO is 0xC1, and a header alone
    Basis: section 3.3.1, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    Scenario: The device asks for an address
      Given the neighbour "A"
      When the device starts
      And the device greets "A"
      Then it is a HELLO
