Feature: IANA Considerations
  draft-kelsey-intarea-mesh-link-establishment-04, section 11, with sections 6.7 and 6.10.

  @MLE-11.3-d1 @MUST
  Rule: The MLE Frame Counter and the Network Parameter Request have the TLV types that the draft gives them
    Basis: section 11.3, the table, and sections 6.7 and 6.10, sentence 1 of each: the two TLVs have the types 8 and 9, or both 9. In neither reading is type 8 the counter.

    Scenario: No message uses a later draft's type for the counter
      When the device is prompted for every message that it declares
      Then every TLV has the type that the draft gives it

    @with:sends-parameter-requests @needs:request-parameters
    Scenario: The device asks for parameters with the right TLV
      When the device asks "A" for the network parameters
      Then every TLV has the type that the draft gives it
      And its request is a Network Parameter Request TLV
