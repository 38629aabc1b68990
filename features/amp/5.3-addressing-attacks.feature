Feature: Attacks on the Addressing Algorithm
  draft-schulte-amp-mesh-protocol-00, section 5.3

  @AMP-5.3-1 @MUST
  Rule: A revocation counts only on the link over which the addresses were assigned

    Scenario Outline: <who> revokes the device's pools
      Given the neighbours "A" and "B"
      And the newcomers "C" and "D"
      And the device has joined through "A" with 1::1+100
      And "C" has become its child
      And "D" has become its child
      When "<sender>" sends a POOL_REVOKED from "<source>" with 1::1+100
      Then the device revokes nothing that "D" holds
      And the device revokes nothing that "C" holds
      And "A" can reach the device at "1::1"
      But "A" sends a POOL_REVOKED with 1::1+100
      And the device revokes all that "D" holds of 1::1+100

      Examples:
        | who                                  | sender | source |
        | Another neighbour                    | B      | B      |
        | A child                              | C      | C      |
        | A neighbour that poses as the parent | B      | A      |
        | A neighbour that gives no source     | B      | ::     |

    Scenario: A neighbour says GOODBYE in the parent's name
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+100
      And "A" offers no pools
      When "B" sends a GOODBYE from "A"
      Then "C" can reach the device at "1::1"
      But "A" sends a GOODBYE
      And "C" cannot reach the device at "1::1"

    Scenario: A former parent revokes what the device now has from another
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+100
      And "B" offers 1::1+100
      And "A" sends a POOL_REVOKED with 1::1+100
      And the device has joined through "B" with 1::1+100
      And "B" offers no pools
      When "A" sends a POOL_REVOKED with 1::1+100
      Then "C" can reach the device at "1::1"
      But "B" sends a POOL_REVOKED with 1::1+100
      And "C" cannot reach the device at "1::1"

    Scenario: A neighbour revokes what another has offered
      Given the silent neighbours "A", "B" and "C"
      When the device starts
      And the device greets "C"
      And "A" sends a POOL_ADVERTISEMENT to "::" with 1::+100
      And "B" sends a POOL_ADVERTISEMENT to "::" with 2::+200
      And "A" sends a POOL_REVOKED to "::" with 2::+200
      Then the device accepts the offer of "B"

    @with:routing
    Scenario: A false revocation removes no route
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+3, 2::+100
      And the device has learnt a route to "2::9", 3 hops away through "B"
      And the device routes from "A" to "2::9" through "B"
      When "C" sends a POOL_REVOKED with 2::+100
      Then the device routes from "A" to "2::9" through "B"
      But "A" sends a POOL_REVOKED with 2::+100
      And the device has no route from "A" to "2::9"

    @with:rebalancing @needs:rebalance
    Scenario: The parent revokes what another neighbour gave
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+1
      And "B" has shared 2::+1000 with the device
      And "C" has become its child
      When "A" sends a POOL_REVOKED with 2::+1000
      Then the device revokes nothing that "C" holds
      But "B" sends a POOL_REVOKED with 2::+1000
      And the device revokes all that "C" holds of 2::+1000

    @with:routing @with:gateway @needs:link
    Scenario: A revocation from beyond a gateway removes no route
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+3, 2::+100
      And the gateway "G" is open
      And the device has learnt a route to "2::9", 3 hops away through "B"
      And the device routes from "A" to "2::9" through "B"
      When "G" sends a POOL_REVOKED with 2::+100
      Then the device routes from "A" to "2::9" through "B"
