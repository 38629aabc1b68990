Feature: POOL_ASSIGNED
  draft-schulte-amp-mesh-protocol-00, section 3.2.3

  @AMP-3.2.3-d1 @MUST
  Rule: POOL_ASSIGNED is 0xA3, a count of 1 to 62, and a start and a size for each pool
    Basis: section 3.2.3, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    Scenario: The device assigns many pools
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1001, all the singles it can take from 2::
      And "B" has been offered pools
      When "B" accepts
      And the device sends "B" a frame of type POOL_ASSIGNED
      Then it is a POOL_ASSIGNED with some pools
      And it lists only addresses from 1::1+1001, 61 singles from 2::

  @AMP-3.2.3-1 @MUST
  Rule: An assignment lists the pools that were advertised

    Scenario: Several pools, one of them split
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+50, 2::+7, 3::+20
      And "B" has been offered pools
      When "B" accepts
      And the device assigns "B" some pools
      Then it lists the pools that were offered

    Scenario: More addresses have become free since the offer
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      And "B" has been offered pools
      And "C" has been offered pools
      And "B" gets its address elsewhere, and tells the device
      When "C" accepts
      And the device assigns "C" some pools
      Then it lists the pools that were offered

    @with:rebalancing @needs:rebalance
    Scenario: A child is given more by rebalancing
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And "B" has become its child
      And the device offers to share its pools with "B"
      When "B" accepts
      And the device assigns "B" some pools
      Then it lists the pools that were offered

  @AMP-3.2.3-2 @MUST
  Rule: An assignment during acquisition has no destination

    Scenario: A newcomer joins
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      When "B" has become its child
      Then it is a POOL_ASSIGNED to "::"

  @AMP-3.2.3-3 @MUST @with:rebalancing
  Rule: Any other assignment bears both addresses

    @needs:rebalance
    Scenario: The device shares its pools
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the device has shared its pools with "B"
      Then it is a POOL_ASSIGNED from the device to "B"
