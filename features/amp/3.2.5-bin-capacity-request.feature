Feature: BIN_CAPACITY_REQUEST
  draft-schulte-amp-mesh-protocol-00, section 3.2.5

  @AMP-3.2.5-d1 @MUST @with:rebalancing
  Rule: BIN_CAPACITY_REQUEST is 0xA5, and a header alone
    Basis: section 3.2.5, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    @needs:rebalance
    Scenario: The device asks
      Given the neighbour "A"
      And the device has joined through "A"
      When the device is told to rebalance
      And the device sends "A" a frame of type BIN_CAPACITY_REQUEST
      Then it is a BIN_CAPACITY_REQUEST
