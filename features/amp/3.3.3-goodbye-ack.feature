Feature: GOODBYE_ACK
  draft-schulte-amp-mesh-protocol-00, section 3.3.3

  @AMP-3.3.3-d1 @MUST
  Rule: GOODBYE_ACK is 0xC3, and a header alone

    Scenario: The parent leaves
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a GOODBYE
      And the device sends "A" a frame of type GOODBYE_ACK
      Then it is a GOODBYE_ACK to "A"
      And its source is the device's address or "::"
