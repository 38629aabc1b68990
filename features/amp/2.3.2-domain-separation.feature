Feature: Domain Separation
  draft-schulte-amp-mesh-protocol-00, section 2.3.2

  @AMP-2.3.2-1 @AMP-2.6-2 @AMP-3.2-4 @MUST @with:gateway
  Rule: No addressing message crosses a gateway

    @needs:link
    Scenario: A request from beyond a gateway gets no offer
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And the gateway "G" is open
      When "G" asks for addresses
      Then no addressing message crosses the link to "G"
      But "B" has been offered pools

    @needs:link
    Scenario: An acceptance from beyond a gateway gets no answer
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And the gateway "G" is open
      When "G" accepts
      Then no addressing message crosses the link to "G"
      But "B" has become its child

    @needs:link
    Scenario: An offer from beyond a gateway is not accepted
      Given the neighbour "A"
      And the gateway "G"
      When the device starts
      And the device greets "A"
      And "G" sends a POOL_ADVERTISEMENT to "::" with 2::+1000
      And its offer wait passes
      Then no addressing message crosses the link to "G"
      But the device can join through "A" with 1::1+100

    @needs:link
    Scenario: A revocation stays inside the domain
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+100
      And "B" has become its child
      And the gateway "G" is open
      When "A" sends a POOL_REVOKED with 1::1+100
      Then no addressing message crosses the link to "G"
      But the device revokes all that "B" holds of 1::1+100
