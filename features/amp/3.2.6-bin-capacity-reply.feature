Feature: BIN_CAPACITY_REPLY
  draft-schulte-amp-mesh-protocol-00, section 3.2.6

  @AMP-3.2.6-d1 @MUST @with:rebalancing
  Rule: BIN_CAPACITY_REPLY is 0xA6 and the count of available addresses in eight bytes, and answers a request

    Scenario: The count needs more than 32 bits
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a BIN_CAPACITY_REQUEST
      Then the device sends "A" a frame of type BIN_CAPACITY_REPLY
      And it reports the count of free addresses

    Scenario: Assigned addresses do not count
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And "B" has become its child
      When "A" sends a BIN_CAPACITY_REQUEST
      Then the device sends "A" a frame of type BIN_CAPACITY_REPLY
      And it reports the count of free addresses
