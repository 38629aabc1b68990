Feature: HELLO
  draft-schulte-amp-mesh-protocol-00, section 3.3.1

  @AMP-3.3.1-d1 @MUST
  Rule: HELLO is 0xC1, and a header alone

    Scenario: The device asks for an address
      Given the neighbour "A"
      When the device starts
      And the device greets "A"
      Then it is a HELLO
