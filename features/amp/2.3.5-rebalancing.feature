Feature: Address Space Rebalancing (ZAL/DE)
  draft-schulte-amp-mesh-protocol-00, section 2.3.5

  @AMP-2.3.5-2 @SHOULD @declared
  Rule: Rebalancing is left out only after weighing the risk of running out of addresses

  @AMP-2.3.5-4 @MUST @with:rebalancing @with:gateway
  Rule: Rebalancing stops at a gateway

    @needs:link @needs:rebalance
    Scenario: The device does not ask across it
      Given the neighbour "A"
      And the device has joined through "A"
      And the gateway "G" is open
      When the device is told to rebalance
      Then no addressing message crosses the link to "G"
      But the device sends "A" a BIN_CAPACITY_REQUEST

    @needs:link
    Scenario: The device does not answer across it
      Given the neighbour "A"
      And the device has joined through "A"
      And the gateway "G" is open
      When "G" sends a BIN_CAPACITY_REQUEST
      And "G" sends a BIN_CAPACITY_REPLY with capacity 0
      Then no addressing message crosses the link to "G"
      But "A" sends a BIN_CAPACITY_REQUEST
      And the device sends "A" a BIN_CAPACITY_REPLY

    @needs:link @needs:rebalance
    Scenario: The device takes no pools from across it
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+1
      And the gateway "G" is open
      And the device is told to rebalance
      And its reply time passes
      When "G" sends a POOL_ADVERTISEMENT with 2::+1000
      Then no addressing message crosses the link to "G"
      But the device agrees to take 3::+1000 from "B"

  @AMP-2.3.5-5 @MUST @with:rebalancing
  Rule: The messages of rebalancing bear both addresses

    @needs:rebalance
    Scenario: The request, which a neighbour without an address does not get
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      When the device is told to rebalance
      And the device sends "A" a BIN_CAPACITY_REQUEST
      Then it is a BIN_CAPACITY_REQUEST from the device to "A"
      And the device sends no BIN_CAPACITY_REQUEST to "::"

    Scenario: The reply
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "B" sends a BIN_CAPACITY_REQUEST
      And the device sends "B" a BIN_CAPACITY_REPLY
      Then it is a BIN_CAPACITY_REPLY from the device to "B"

    Scenario: A node without an address does not reply
      Given the neighbour "A"
      And the device starts
      And the device greets "A"
      When "A" sends a BIN_CAPACITY_REQUEST to "::"
      Then the device sends no BIN_CAPACITY_REPLY from "::"
      But the device can join through "A"
      And "A" sends a BIN_CAPACITY_REQUEST
      And the device sends "A" a BIN_CAPACITY_REPLY

  @AMP-2.3.5-6 @MUST @with:rebalancing
  Rule: A node knows where each rebalanced pool came from and where it went

    @needs:link @needs:rebalance
    Scenario: The donor's link goes down
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+1
      And "B" has shared 2::+1000 with the device
      And "C" has become its child
      When the link to "B" goes down
      Then the device revokes all that "C" holds of 2::+1000
      And "A" can reach the device at "1::1"

    @needs:rebalance
    Scenario: The donor revokes what it gave
      Given the neighbours "A" and "B"
      And the newcomers "C" and "D"
      And the device has joined through "A" with 1::1+1
      And "B" has shared 2::+1000 with the device
      And "C" has become its child
      When "B" sends a POOL_REVOKED with 2::+1000
      Then the device revokes all that "C" holds of 2::+1000
      And "D" is offered nothing from 2::+1000

    @needs:link @needs:rebalance
    Scenario: Pools that the device has passed on are revoked
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+1000
      And the device has shared its pools with "B"
      When the link to "A" goes down
      Then the device revokes all that "B" holds of 1::1+1000

    @needs:rebalance
    Scenario: Pools that the device has passed on are not offered again
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A"
      And the device has shared its pools with "B"
      When "C" has been offered pools
      Then the offer holds only free addresses

    @needs:rebalance
    Scenario: The donor's pool adjoins the parent's, and has been offered and turned down
      Given the neighbours "A" and "B"
      And the newcomers "C" and "D"
      And the device has joined through "A" with 1::1+1
      And "B" has shared 1::2+1000 with the device
      And "C" has been offered pools
      And "C" gets its address elsewhere, and tells the device
      When "B" sends a POOL_REVOKED with 1::2+1000
      Then "D" is offered nothing from 1::2+1000
      But the device keeps or regains its address through "A"

    @needs:rebalance
    Scenario: The donor's pool, if the device takes it, adjoins free addresses from the parent
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+3
      And the device is told to rebalance
      And its reply time passes
      And "B" sends a POOL_ADVERTISEMENT with 1::4+1000
      And its reply time passes
      And "B" sends a POOL_ASSIGNED with 1::4+1000
      When "B" sends a GOODBYE
      Then "C" is offered nothing from 1::4+1000
      But the device keeps or regains its address through "A"

  @AMP-2.3.5-d1 @MUST @with:rebalancing
  Rule: Rebalanced pools are used only once they are assigned
    Basis: section 2.3.5, paragraph 6, sentence 2: pools move by the exchange of section 2.3.3, which forbids their use before the assignment.

    @needs:rebalance
    Scenario: The assignment is outstanding
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+1
      When the device agrees to take 2::+1000 from "B"
      Then "C" is offered nothing from 2::+1000
      But "B" sends a POOL_ASSIGNED with 2::+1000
      And "C" has been offered pools

    @needs:rebalance
    Scenario: The assignment comes after the donor has withdrawn its offer
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+1
      And the device agrees to take 2::+1000 from "B"
      When "B" sends a POOL_ADVERTISEMENT with no pools
      And "B" sends a POOL_ASSIGNED with 2::+1000
      Then "C" is offered nothing from 2::+1000
      But "B" has shared 3::+1000 with the device
      And "C" has been offered pools

    @needs:link @needs:rebalance
    Scenario: The assignment comes from the next node on the donor's link
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A" with 1::1+1
      And the device agrees to take 2::+1000 from "B"
      When the link to "B" goes down
      And the link to "B" comes back, with another node at its end
      And "B" sends a POOL_ASSIGNED with 2::+1000
      Then "C" is offered nothing from 2::+1000
      But "B" has shared 3::+1000 with the device
      And "C" has been offered pools

  @AMP-2.3.5-d2 @INFO @with:rebalancing
  Rule: A node whose bin has fewer than the target of 12 available addresses starts to rebalance

    # The draft fixes the target, but leaves to a paper at which moments a node compares its bin with it.
    Scenario Outline: The device holds <pools>, and its only neighbour has none
      Given the neighbour "A"
      And "A" has run out of addresses
      When the device has joined through "A" with <pools>
      Then within its hello interval the device sends "A" a BIN_CAPACITY_REQUEST

      @reading:amp.own-address-counted=false
      Examples:
        | pools   |
        | 1::1+12 |

      @reading:amp.own-address-counted=true
      Examples:
        | pools   |
        | 1::1+11 |
