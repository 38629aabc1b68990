Feature: GOODBYE
  draft-schulte-amp-mesh-protocol-00, section 3.3.2

  @AMP-3.3.2-d1 @MUST
  Rule: GOODBYE is 0xC2, and a header alone
    Basis: section 3.3.2, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    @needs:shutdown
    Scenario: The device shuts down
      Given the neighbour "A"
      And the device has joined through "A"
      When the application shuts the device down
      And the device sends "A" a frame of type GOODBYE
      Then it is a GOODBYE
