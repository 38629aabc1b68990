Feature: POOL_ACCEPTED
  draft-schulte-amp-mesh-protocol-00, section 3.2.2

  @AMP-3.2.2-d1 @MUST
  Rule: POOL_ACCEPTED is 0xA2, and a header alone
    Basis: section 3.2.2, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    Scenario: The device accepts an offer
      Given the neighbour "A"
      And "A" offers 1::1+100
      When the device starts
      And the device accepts the offer of "A"
      Then it is a POOL_ACCEPTED to "A"

  @AMP-3.2.2-1 @MUST
  Rule: An acceptance during acquisition has no source

    Scenario: The device joins for the first time
      Given the neighbour "A"
      And "A" offers 1::1+100
      When the device starts
      And the device accepts the offer of "A"
      Then it is a POOL_ACCEPTED from "::"

    Scenario: The device has lost its address
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And "B" offers 2::1+50
      When "A" sends a GOODBYE
      And the device accepts the offer of "B"
      Then it is a POOL_ACCEPTED from "::"

    @with:temporary-address
    Scenario: The device has a temporary address
      Given the neighbour "A"
      And the device starts
      And its temporary wait passes
      When "A" offers 1::1+100
      And the device shows "A" an address of its own choice
      And the device accepts the offer of "A"
      Then it is a POOL_ACCEPTED from "::"

  @AMP-3.2.2-2 @MUST @with:rebalancing
  Rule: Any other acceptance bears both addresses

    @needs:rebalance
    Scenario: The device takes pools that a neighbour shares
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+1
      When the device agrees to take 2::+1000 from "B"
      Then it is a POOL_ACCEPTED from "1::1" to "B"
