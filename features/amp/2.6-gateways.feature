Feature: Gateways
  draft-schulte-amp-mesh-protocol-00, section 2.6

  @AMP-2.6-1 @MUST @with:gateway
  Rule: A node knows which of its links are gateways

    @needs:link
    Scenario: It asks for an address only inside its domain
      Given the gateway "G"
      And the neighbour "A"
      When the device starts
      Then the device sends "G" no HELLO from "::"
      But the device can join through "A" with 1::1+100

    @needs:link
    Scenario: The gateway's link comes up while the device is asking
      Given the silent neighbour "A"
      And the device starts
      And the device greets "A"
      And the gateway "G"
      Then the device sends "G" no HELLO from "::"
      But the device can join through "A"

    @needs:link
    Scenario: It still knows when it has lost its address
      Given the neighbour "A"
      And the device has joined through "A" with 1::1+100
      And the gateway "G" is open
      When "A" sends a POOL_REVOKED with 1::1+100
      Then the device sends "G" no HELLO from "::"
      But the device can join through "A" with 2::1+50

    @needs:link
    Scenario: A link of the domain comes back as a gateway
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A"
      And the link to "B" goes down
      And its reply time passes
      When "B" takes the address "X"
      And the link to "B" is raised as a gateway
      And "B" announces itself
      And "B" asks for addresses
      Then the device sends "B" no POOL_ADVERTISEMENT
      But "C" has been offered pools

    @needs:link
    Scenario: A gateway comes back as a link of the domain
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And "B" has become its child
      And the gateway "G" is open
      And the link to "G" goes down
      And its reply time passes
      When "G" loses its address
      And the link to "G" is raised inside the domain
      And its reply time passes
      And "G" asks for addresses
      Then the device answers "G" with an advertisement

  @AMP-2.6-3 @MUST @with:gateway
  Rule: A gateway is used only once the node has an address

    @needs:link
    Scenario: The other side calls before the device has joined
      Given the neighbour "A"
      And the gateway "G"
      When the device starts
      And "G" announces itself
      And "A" sends a DATAGRAM to "G"
      And its offer wait passes
      Then so far the device has sent "G" nothing, but from a temporary address
      But the device can join through "A" with 1::1+100
      And "G" can reach the device at "1::1"

    @needs:link
    Scenario: The device loses its address
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And the gateway "G" is open
      When "A" sends a POOL_REVOKED with 1::1+100
      Then "G" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "G" can reach the device at "2::1"

  @AMP-2.6-d1 @SHOULD @with:gateway
  Rule: A gateway opens with an announcement and a HELLO that bears both addresses

    @needs:link
    Scenario: The other side opens it
      Given the neighbour "A"
      And the device has joined through "A"
      And the silent gateway "G"
      When "G" sends a HELLO to "::"
      Then the device sends "G" a HELLO from the device to "G"

  @AMP-2.6-d2 @MUST @with:gateway
  Rule: An open gateway carries data and routing messages as any link does
    Basis: section 2.6, paragraph 2, sentence 5: for routing and forwarding, a gateway is a link like any other.

    @needs:link
    Scenario Outline: A <type> crosses it both ways
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the gateway "G" is open
      And "A" sends a <type> from "X" to "B" with hop count 2
      And the device passes it on to "B"
      When "A" sends a <type> from "Y" to "G" with hop count 2
      Then the device passes it on to "G"
      And it is a <type> with hop count 3
      When "G" sends a <type> from "Z" to "A" with hop count 2
      Then the device passes it on to "A"
      And it is a <type> with hop count 3

      Examples:
        | type            |
        | DATAGRAM        |
        | ROUTE_DISCOVERY |

  @AMP-2.6-d3 @MUST @with:gateway
  Rule: A GOODBYE closes a gateway
    Basis: section 2.6, paragraph 2, last sentence: a GOODBYE from either side ends the gateway.

    @needs:link
    Scenario: Nothing crosses it until the next handshake
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the gateway "G" is open
      And the device has heard from "X", 3 hops away through "G"
      When "G" sends a GOODBYE
      And "A" sends a DATAGRAM to "X"
      Then the device does not pass it on to "G"
      But "G" announces itself
      And "A" sends a DATAGRAM to "G"
      And the device passes it on to "G"

  @AMP-2.6-d4 @INFO @with:gateway
  Rule: A node opens its gateways by itself, and sends no data over them until it is answered

    @needs:link
    Scenario: The gateway's link is up before the device has joined
      Given the neighbours "A" and "B"
      And the silent gateway "G"
      When the device has joined through "A"
      Then the device sends "G" a HELLO from the device to "::"
      When "A" sends a DATAGRAM to "X"
      Then the device does not pass it on to "G"
      But "G" sends a HELLO
      And "A" sends a DATAGRAM to "Y"
      And the device passes it on to "G"

    @needs:link
    Scenario: The device has joined for the second time
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the gateway "G" is open
      And "B" offers 2::1+50
      When "A" sends a GOODBYE
      And the device joins through "B"
      Then the device sends "G" a HELLO from "2::1"

  @AMP-2.6-4 @MUST @with:soft-gateway
  Rule: The two sides of a soft gateway behave as two nodes

    @needs:configure
    Scenario: Each has its own address
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      Then "A" can reach the device at "1::1"
      And "B" can reach the device at "2::1"

    @needs:configure
    Scenario: Crossing it takes two hops
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      And "B" sends a DATAGRAM to "1::1"
      And its reply time passes
      When "A" sends a DATAGRAM from "X" to "B" with hop count 3
      And the device passes it on to "B"
      Then it is a DATAGRAM with hop count 5
      When "B" sends a DATAGRAM from "Y" to "X" with hop count 3
      And the device passes it on to "A"
      Then it is a DATAGRAM with hop count 5

    @needs:configure
    Scenario: The hop limit counts both
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      And "B" sends a DATAGRAM to "1::1"
      And its reply time passes
      When "A" sends a DATAGRAM to "B" with hop limit 1
      Then the device does not pass it on
      But "A" sends a DATAGRAM to "B" with hop limit 2
      And the device passes it on to "B"

    @needs:configure
    Scenario: The far node answers through the near one
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      When "A" sends an ACKNOWLEDGED_DATAGRAM to "2::1"
      Then the application of its second node gets it
      And any DATAGRAM_ACK for "A" is a DATAGRAM_ACK from "2::1" with hop count 1

    @needs:configure
    Scenario: No pool leaks into the other domain
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      When the device has joined through "A" with 1::1+100
      Then "B" is offered nothing from 1::1+100
      But "A" has been offered pools

    @needs:configure
    Scenario: One side's revocation leaves the other alone
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      And "B" offers no pools
      When "A" sends a POOL_REVOKED with 1::1+100
      Then "B" can reach the device at "2::1"
      And "A" cannot reach the device at "1::1"

    @needs:configure @needs:link
    Scenario: One side loses the link to its parent
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      When the link to "B" goes down
      Then "A" cannot reach the device at "2::1"
      But "A" can reach the device at "1::1"

    @needs:configure @needs:send
    Scenario: The first node's own datagram is forwarded by the second
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      And "B" sends a ROUTE_DISCOVERY from "X" to "1::1" with hop count 1
      And "B" sends a DATAGRAM from "X" to "1::1" with hop count 1
      And its reply time passes
      When the application sends a DATAGRAM to "X"
      And the device sends "B" a DATAGRAM to "X"
      Then it is a DATAGRAM from "1::1" with hop count 1

    @needs:configure @needs:shutdown
    Scenario: Both say GOODBYE
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      When the application shuts the device down
      Then the device sends "A" a GOODBYE from "1::1"
      And the device sends "B" a GOODBYE from "2::1"

  @AMP-2.6-5 @SHOULD @declared
  Rule: Two domains are joined by more than one gateway
