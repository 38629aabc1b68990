Feature: Route Removal
  draft-schulte-amp-mesh-protocol-00, section 2.4.3

  @AMP-2.4.3-1 @SHOULD @with:routing
  Rule: A route that times out is removed

    Scenario: Other traffic on its link does not keep it
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"
      When half of its route timeout passes
      And the device has heard from "Y", 3 hops away through "B"
      And the rest of its route timeout passes
      Then the device has no route from "A" to "X"
      But the device has heard from "X", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"

    Scenario: A longer path can then take its place
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 2 hops away through "B"
      When its route timeout passes
      And the device has heard from "X", 5 hops away through "C"
      Then the device routes from "A" to "X" through "C"

  @AMP-2.4.3-2 @MUST @with:routing
  Rule: Routes to addresses that a GOODBYE or a POOL_REVOKED revokes are removed

    Scenario Outline: The route leads to the <which> address of a revoked pool
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+3, 2::1+100
      And the device has learnt a route to "<address>", 3 hops away through "B"
      And the device routes from "A" to "<address>" through "B"
      When "A" sends a POOL_REVOKED with 2::1+100
      And the device keeps or regains its address through "A"
      Then the device has no route from "A" to "<address>"
      But the device has learnt a route to "X", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"

      Examples:
        | which | address |
        | first | 2::1    |
        | last  | 2::64   |

    Scenario: A child says GOODBYE, and one of its addresses is routed another way
      Given the neighbours "A", "B" and "C"
      And the newcomer "D"
      And the device has joined through "A"
      And "D" has become its child
      And "X" has an address from the pools of "D"
      And the device has learnt a route to "X", 3 hops away through "B"
      And the device has learnt a route to "Y", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"
      When "D" sends a GOODBYE
      Then the device has no route from "A" to "X"
      But the device routes from "A" to "Y" through "B"

    Scenario: A child says GOODBYE, and its own address is sought
      Given the neighbours "A", "B" and "C"
      And the newcomer "D"
      And the device has joined through "A"
      And "D" has become its child
      And the device routes from "A" to "D" through "D"
      When "D" sends a GOODBYE
      Then the device has no route from "A" to "D"
      But the device routes from "A" to "B" through "B"

    Scenario: Several routes lead into a pool that needs more than 32 bits, and lies across 2^63
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+3, 7fff:ffff::+2^33
      And the device has learnt a route to "7fff:ffff::", 3 hops away through "B"
      And the device has learnt a route to "8000::", 3 hops away through "B"
      And the device has learnt a route to "8000:0:ffff:ffff", 3 hops away through "C"
      And the device routes from "A" to "8000::" through "B"
      When "A" sends a POOL_REVOKED with 7fff:ffff::+2^33
      And the device keeps or regains its address through "A"
      Then the device has no route from "A" to "7fff:ffff::"
      And the device has no route from "A" to "8000::"
      And the device has no route from "A" to "8000:0:ffff:ffff"
      But the device routes from "A" to "B" through "B"

    @with:rebalancing @needs:rebalance
    Scenario: A donor says GOODBYE
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A" with 1::1+1
      And "D" has shared 2::+1000 with the device
      And the device has learnt a route to "2::9", 3 hops away through "B"
      And the device routes from "A" to "2::9" through "B"
      When "D" sends a GOODBYE
      And the device keeps or regains its address through "A"
      Then the device has no route from "A" to "2::9"
      But the device routes from "A" to "B" through "B"

  @AMP-2.4.3-3 @MUST @with:routing
  Rule: Nothing more is forwarded to the nodes that had their addresses from revoked pools

    Scenario: A child and its child
      Given the neighbours "A", "B" and "C"
      And the newcomer "D"
      And the device has joined through "A" with 1::1+1, 2::+100
      And "D" has become its child
      And "X" has an address from the pools of "D"
      And "Y" is the present address of "D"
      And the device has learnt a route to "X", 2 hops away through "D"
      And the device routes from "A" to "X" through "D"
      When "A" sends a POOL_REVOKED with 2::+100
      And the device keeps or regains its address through "A"
      Then the device has no route from "A" to "X"
      And the device has no route from "A" to "Y"
      But the device routes from "A" to "B" through "B"

  @AMP-2.4.3-4 @MUST @with:routing
  Rule: The routes over a link go when it goes down

    @needs:link
    Scenario: The link comes back with another neighbour
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has learnt a route to "X", 3 hops away through "B"
      And the device has learnt a route to "Y", 3 hops away through "B"
      And the device has learnt a route to "Z", 3 hops away through "C"
      And "W" is the present address of "B"
      And the device routes from "A" to "X" through "B"
      When the link to "B" goes down
      And the link to "B" comes back, with another node at its end
      Then the device has no route from "A" to "X"
      And the device has no route from "A" to "Y"
      And the device has no route from "A" to "W"
      But the device has learnt a route to "X", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"

    @needs:link
    Scenario: A longer path can take its place, and other routes stay
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      And the device has learnt a route to "X", 2 hops away through "B"
      And the device has learnt a route to "Y", 2 hops away through "D"
      And the device routes from "A" to "X" through "B"
      When the link to "B" goes down
      And the device has learnt a route to "X", 5 hops away through "C"
      Then the device routes from "A" to "X" through "C"
      And the device routes from "A" to "Y" through "D"

    @needs:link
    Scenario: The link comes back with a neighbour that has no address
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And "W" is the present address of "B"
      And the device routes from "A" to "W" through "B"
      When the link to "B" goes down
      And its reply time passes
      And "B" loses its address
      And the link to "B" comes back
      And its reply time passes
      Then the device has no route from "A" to "W"
      But the device routes from "A" to "C" through "C"

    @with:gateway @needs:link
    Scenario: The link is a gateway
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the gateway "G" is open
      And the device has learnt a route to "X", 2 hops away through "G"
      When the link to "G" goes down
      And the link to "G" comes back, with another node at its end
      Then the device has no route from "A" to "X"
      But the device routes from "A" to "B" through "B"

  @AMP-2.4.3-5 @MUST @with:routing
  Rule: Routes to addresses that the loss of a link revokes are removed, on any link

    @needs:link
    Scenario: A child's link goes down
      Given the neighbours "A", "B" and "C"
      And the newcomer "D"
      And the device has joined through "A"
      And "D" has become its child
      And "X" has an address from the pools of "D"
      And the device has learnt a route to "X", 3 hops away through "B"
      And the device has learnt a route to "Y", 3 hops away through "B"
      And the device routes from "A" to "X" through "B"
      When the link to "D" goes down
      Then the device has no route from "A" to "X"
      But the device routes from "A" to "Y" through "B"

    @with:rebalancing @needs:link @needs:rebalance
    Scenario: A donor's link goes down
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A" with 1::1+1
      And "D" has shared 2::+1000 with the device
      And the device has learnt a route to "2::9", 3 hops away through "B"
      And the device has learnt a route to "Y", 3 hops away through "B"
      And the device routes from "A" to "2::9" through "B"
      When the link to "D" goes down
      Then the device has no route from "A" to "2::9"
      But the device routes from "A" to "Y" through "B"
