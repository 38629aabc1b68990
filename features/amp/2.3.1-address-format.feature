Feature: Address Format and Notation
  draft-schulte-amp-mesh-protocol-00, section 2.3.1

  @AMP-2.3.1-1 @SHOULD @declared
  Rule: Addresses are written without leading zeros, as IPv6 addresses are

  @AMP-2.3.1-2 @MUST
  Rule: A message that bears the invalid address is dropped

    Scenario Outline: A <type> from the invalid address is not forwarded
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a <type> from "ffff:ffff:ffff:ffff" to "B"
      Then the device does not pass it on
      But "A" sends a <type> from "ffff:ffff:ffff:fffe" to "B"
      And the device passes it on to "B"

      Examples:
        | type            |
        | DATAGRAM        |
        | ROUTE_DISCOVERY |

    Scenario: A datagram for the invalid address is not forwarded
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a DATAGRAM to "ffff:ffff:ffff:ffff"
      Then the device does not pass it on
      But the device has learnt a route to "ffff:ffff:ffff:fffe", 2 hops away through "B"
      And "A" sends a DATAGRAM to "ffff:ffff:ffff:fffe"
      And the device passes it on to "B"

    Scenario: A request for the invalid address gets no offer
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      When "B" sends a HELLO from "::" to "ffff:ffff:ffff:ffff"
      Then for now the device sends "B" no POOL_ADVERTISEMENT
      But "B" has been offered pools

    Scenario: An announcement from the invalid address gets no answer
      Given the neighbour "A"
      And the device has joined through "A" with 1::1+100
      And the silent neighbour "B"
      When "B" sends a HELLO from "ffff:ffff:ffff:ffff" to "::"
      Then the device sends no message to "ffff:ffff:ffff:ffff"
      But "B" can reach the device at "1::1"

    Scenario: An offer from the invalid address is not accepted
      Given the silent neighbour "A"
      When the device starts
      And the device greets "A"
      And "A" sends a POOL_ADVERTISEMENT from "ffff:ffff:ffff:ffff" to "::" with 1::1+100
      And its offer wait passes
      Then for now the device sends "A" no POOL_ACCEPTED
      But the device can join through "A" with 1::1+100

  @AMP-2.3.1-d1 @MUST
  Rule: Every 64-bit address but the reserved ones can be held and assigned
    Basis: section 2.3.1, paragraph 3, sentence 3: any address outside the reserved ones may be assigned.

    Scenario Outline: A pool <where> is used and shared out
      Given the neighbours "A" and "B"
      And the newcomer "C"
      When the device has joined through "A" with <pool>
      Then "B" can reach the device at "<address>"
      When "C" has been offered pools
      Then the offer holds only free addresses

      Examples:
        | where                              | pool                    | address             |
        | just above the unspecified address | ::1+100                 | ::1                 |
        | across 2^63                        | 7fff:ffff:ffff:fff0+100 | 7fff:ffff:ffff:fff0 |
        | just below the temporary prefix    | feff:ffff:ffff:ff00+256 | feff:ffff:ffff:ff00 |
        | whose low half is all zeros        | 5:5::+2^32              | 5:5::               |

    @with:temporary-address
    Scenario: A node with a temporary address has nothing to offer
      Given the neighbour "A"
      And the newcomer "B"
      And the device starts
      And its temporary wait passes
      When "B" asks for addresses
      Then for now the device sends "B" no POOL_ADVERTISEMENT with some pools
      But the device can join through "A"
      And "B" has been offered pools

    @needs:configure
    Scenario Outline: An address that is half <bits> is no reserved one
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a DATAGRAM from "<low>" with hop count 1
      Then the application gets it
      When "A" sends a DATAGRAM from "<high>" with hop count 1
      Then the application gets it

      Examples:
        | bits  | low           | high          |
        | zeros | 5:5::         | ::5:5         |
        | ones  | 5:5:ffff:ffff | ffff:ffff:5:5 |

  @AMP-2.3.1-d2 @MUST @with:temporary-address
  Rule: An address that a node gives itself has the temporary prefix, and lasts only until it is assigned one
    Basis: section 2.3, paragraph 2, last sentence: a self-chosen address bears the reserved prefix. Section 2.3.3, paragraph 3, rules out any other address once one is assigned.

    Scenario: No neighbour has a pool
      Given the neighbour "A"
      When the device starts
      And its temporary wait passes
      And the device shows "A" an address of its own choice
      Then that address has the temporary prefix

    Scenario: A pool turns up later
      Given the neighbours "A" and "B"
      And the device starts
      And its temporary wait passes
      And the device shows "B" an address of its own choice
      And "T" is the present address of the device
      When the device has joined through "A" with 1::1+100
      Then "B" cannot reach the device at "T"
      But "B" can reach the device at "1::1"

    @with:routing @needs:send
    Scenario: A datagram was waiting for its route when the pool turned up
      Given the neighbours "A" and "B"
      And the device starts
      And its temporary wait passes
      And the device shows "B" an address of its own choice
      And "T" is the present address of the device
      And the application tries to send a DATAGRAM to "X"
      When the device has joined through "A" with 1::1+100
      And "B" sends a ROUTE_REPLY from "X" with hop count 1
      Then the device sends no message from "T"
      But "B" can reach the device at "1::1"

  @AMP-2.3.1-d3 @SHOULD @with:temporary-address
  Rule: A temporary address is picked at random

    @needs:reset
    Scenario: Two starts give two addresses
      Given the neighbour "A"
      And the device starts
      And its temporary wait passes
      And the device shows "A" an address of its own choice
      When the device is reset, and starts again
      And its temporary wait passes
      And the device shows "A" an address of its own choice
      Then that address differs from the one before

  @AMP-2.3.1-d4 @INFO
  Rule: An offer that no lawful parent could make neither stops the node from joining nor spoils its pools

    Scenario Outline: The largest offer has a pool that <flaw>
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And "A" offers <pools>
      And "B" offers 1::1+10
      When the device starts
      And its hello interval passes
      Then "C" has been offered pools
      And the offer is one that a lawful parent could make

      Examples:
        | flaw                          | pools                   |
        | holds the unspecified address | ::+100                  |
        | reaches the temporary prefix  | feff:ffff:ffff:ff00+257 |
        | wraps past 2^64               | f000::+2^61             |
        | overlaps the next             | 2::+100, 2::63+100      |
