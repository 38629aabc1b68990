Feature: BIN_CAPACITY_REPLY
  draft-schulte-amp-mesh-protocol-00, section 3.2.6

  @AMP-3.2.6-d1 @MUST @with:rebalancing
  Rule: BIN_CAPACITY_REPLY is 0xA6 and the count of available addresses in eight bytes, and answers a request
    Basis: section 3.2.6, paragraph 1, sentences 2 and 3, and its field list: this message answers a request, and carries how many addresses are available.

    Scenario: The count needs more than 32 bits
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a BIN_CAPACITY_REQUEST
      Then the device sends "A" a frame of type BIN_CAPACITY_REPLY
      And it reports the count of free addresses

    Scenario Outline: <which> addresses do not count
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And "B" <state>
      When "A" sends a BIN_CAPACITY_REQUEST
      Then the device sends "A" a frame of type BIN_CAPACITY_REPLY
      And it reports the count of free addresses

      Examples:
        | which    | state                  |
        | Assigned | has become its child   |
        | Reserved | has been offered pools |

    @needs:rebalance
    Scenario: Several pools have come by rebalancing
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+1
      And "B" has shared 2::+1000, 3::+500 with the device
      When "A" sends a BIN_CAPACITY_REQUEST
      Then the device sends "A" a frame of type BIN_CAPACITY_REPLY
      And it reports the count of free addresses
