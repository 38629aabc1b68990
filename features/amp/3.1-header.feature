Feature: Message Header
  draft-schulte-amp-mesh-protocol-00, section 3.1

  @AMP-3.1-d1 @MUST
  Rule: A message starts with its type in one byte, then its source and its destination in eight each, high byte first
    Basis: section 3.1, paragraph 1, sentence 3, with figure 2: every message begins with these three fields. Section 3, paragraph 2, makes them big-endian.

    Scenario: The device's acceptance names the parent
      Given the neighbour "A"
      And "A" offers 1::1+100
      When the device starts
      Then the device accepts the offer of "A"
      And it is a POOL_ACCEPTED to "A"

    Scenario: The device's answer names both nodes
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 102:304:506:708+100
      When "B" sends an ACKNOWLEDGED_DATAGRAM from "1112:1314:1516:1718" with hop count 1
      Then any DATAGRAM_ACK for "B" is a DATAGRAM_ACK from "102:304:506:708" to "1112:1314:1516:1718"
      But "A" can reach the device

  @AMP-3.1-1 @MUST
  Rule: Both addresses are filled in, unless the message's own section says otherwise

    @needs:shutdown
    Scenario: GOODBYE
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And "B" has become its child
      When the application shuts the device down
      And the device sends "A" a GOODBYE
      Then it is a GOODBYE from the device to "A"
      When the device sends "B" a GOODBYE
      Then it is a GOODBYE from the device
      And it is for "B", by an address that it has or had

    Scenario: GOODBYE_ACK
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "B" sends a GOODBYE
      Then any GOODBYE_ACK for "B" is a GOODBYE_ACK from the device to "B"
      But "A" can reach the device

    Scenario: POOL_REVOKED, while both nodes keep their addresses
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1, 2::+100
      And "B" has become its child
      When "A" revokes one address, the highest that "B" holds
      And the device sends "B" a POOL_REVOKED
      Then it names both the device and "B", unless it revokes the address of that child

  @AMP-3.1-3 @MUST
  Rule: An addressing or control message that names a third node is dropped

    Scenario Outline: A <type> <naming> revokes nothing
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "A" offers no pools
      And "N" differs from "A" only in its highest bit
      And "M" differs from the device only in its highest bit
      When "A" sends a <type> <naming><content>
      Then "B" can reach the device at "1::1"
      But "A" sends a <type><content>
      And "B" cannot reach the device at "1::1"

      Examples:
        | type         | naming   | content    |
        | GOODBYE      | from "X" |            |
        | GOODBYE      | from "B" |            |
        | GOODBYE      | to "X"   |            |
        | GOODBYE      | from "N" |            |
        | GOODBYE      | to "M"   |            |
        | POOL_REVOKED | from "X" | , 1::1+100 |
        | POOL_REVOKED | to "X"   | , 1::1+100 |

    Scenario: A request for another node gets no offer
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      When "B" sends a HELLO from "::" to "X"
      Then for now the device sends "B" no POOL_ADVERTISEMENT
      But "B" has been offered pools

    Scenario: An acceptance for another node gets no assignment
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And "B" has been offered pools
      When "B" sends a POOL_ACCEPTED to "X"
      Then for now the device sends "B" no POOL_ASSIGNED
      But "B" accepts
      And the device assigns "B" some pools

    @with:rebalancing @needs:rebalance
    Scenario Outline: An offer to share pools <naming> another node is not accepted
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+1
      And the device is told to rebalance
      And its reply time passes
      When "B" sends a POOL_ADVERTISEMENT <naming> "X" with 2::+1000
      Then for now the device sends "B" no POOL_ACCEPTED
      But the device agrees to take 2::+1000 from "B"

      Examples:
        | naming |
        | from   |
        | to     |

    Scenario Outline: An assignment <naming> is not taken
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      And "A" sends a POOL_ASSIGNED <naming> with 1::1+100
      Then "B" cannot reach the device at "1::1"
      But the device can join through "A"
      And "B" can reach the device at "1::1"

      Examples:
        | naming           |
        | from "X" to "::" |
        | to "X"           |

    Scenario: An offer for another node is not accepted
      Given the silent neighbour "A"
      And the device starts
      And the device greets "A"
      When "A" sends a POOL_ADVERTISEMENT to "X" with 1::1+100
      And its offer wait passes
      Then for now the device sends "A" no POOL_ACCEPTED
      But the device can join through "A" with 1::1+100

    Scenario: A HELLO for another node turns no offer down
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      And "B" has been offered pools
      When "B" sends a HELLO from "X" to "Y"
      And "C" asks for addresses, and may get no answer
      Then the offer holds only free addresses
      But "B" gets its address elsewhere, and tells the device
      And "C" has been offered pools

    @with:rebalancing
    Scenario Outline: A request for the capacity <naming> another node gets no reply
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "B" sends a BIN_CAPACITY_REQUEST <naming> "X"
      Then for now the device sends "B" no BIN_CAPACITY_REPLY
      But "B" sends a BIN_CAPACITY_REQUEST
      And the device sends "B" a BIN_CAPACITY_REPLY

      Examples:
        | naming |
        | from   |
        | to     |

    @with:rebalancing @needs:rebalance
    Scenario: An acceptance of shared pools in another node's name gets no assignment
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the device offers to share its pools with "B"
      When "B" sends a POOL_ACCEPTED from "X"
      Then for now the device sends "B" no POOL_ASSIGNED
      But "B" accepts
      And the device assigns "B" some pools

    @with:rebalancing @needs:rebalance
    Scenario: A capacity of 0 that is reported to another node gets no offer
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And "B" falls silent
      And the device is told to rebalance
      And the device sends "B" a BIN_CAPACITY_REQUEST
      When "B" sends a BIN_CAPACITY_REPLY to "X" with capacity 0
      And "B" also sends a BIN_CAPACITY_REPLY with capacity 8589934592
      Then for now the device sends "B" no POOL_ADVERTISEMENT
      But the device offers to share its pools with "B"

  @AMP-3.1-4 @MUST
  Rule: A data or routing message bears both addresses

    @needs:send
    Scenario: The device's own datagram
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends a DATAGRAM to "A"
      And the device sends "A" a DATAGRAM
      Then it is a DATAGRAM from the device to "A"

    @needs:send
    Scenario: The device has no address yet
      Given the neighbour "A"
      And the device starts
      And the device greets "A"
      When the application tries to send a DATAGRAM to "A"
      Then the device sends no DATAGRAM from "::"
      And the device sends no ROUTE_DISCOVERY from "::"
      But the device can join through "A"
      And the application sends a DATAGRAM to "A"
      And the device sends "A" a DATAGRAM

    @with:routing @needs:send
    Scenario: The device loses its address during a discovery
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And the application sends a DATAGRAM to "X"
      And "A" falls silent
      And "B" falls silent
      When "A" sends a POOL_REVOKED with 1::1+100
      And its discovery wait passes
      Then the device sends no ROUTE_DISCOVERY from "::"
      But the device can join through "B"

    @needs:send
    Scenario Outline: The application names <address>
      Given the neighbour "A"
      And the device has joined through "A"
      When the application tries to send a DATAGRAM to "<address>"
      Then the device sends no DATAGRAM to "<address>"
      And the device sends no ROUTE_DISCOVERY to "<address>"
      But the application sends a DATAGRAM to "A"
      And the device sends "A" a DATAGRAM

      Examples:
        | address             |
        | ::                  |
        | ffff:ffff:ffff:ffff |

  @AMP-3.1-5 @MUST
  Rule: A data or routing message with an unspecified or invalid address is dropped

    # Each neighbour sends one, since a node may cut off a neighbour that keeps sending them (section 5.2).
    Scenario Outline: A <type> with either address in either field is not forwarded
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      When "C" sends a <type> from "::" to "B"
      Then the device does not pass it on
      When "D" sends a <type> from "ffff:ffff:ffff:ffff" to "B"
      Then the device does not pass it on
      When "B" sends a <type> from "X" to "::"
      Then the device does not pass it on
      When "A" sends a <type> from "Y" to "ffff:ffff:ffff:ffff"
      Then the device does not pass it on
      But "A" sends a <type> from "Z" to "B"
      And the device passes it on to "B"

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_DISCOVERY       |
        | ROUTE_REPLY           |

    Scenario Outline: A discovery from <source> gets no reply
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a ROUTE_DISCOVERY from "<source>"
      Then the device sends no ROUTE_REPLY
      But "A" can reach the device

      Examples:
        | source              |
        | ::                  |
        | ffff:ffff:ffff:ffff |

    @needs:configure
    Scenario Outline: A datagram from <source> is not delivered
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends an ACKNOWLEDGED_DATAGRAM from "<source>"
      Then the application does not get it
      And the device sends no DATAGRAM_ACK to "<source>"
      But "A" sends an ACKNOWLEDGED_DATAGRAM
      And the application gets it

      Examples:
        | source              |
        | ::                  |
        | ffff:ffff:ffff:ffff |

    @needs:configure
    Scenario: A node without an address does not take a datagram for the unspecified one
      Given the silent neighbour "A"
      And the device starts
      When "A" sends a DATAGRAM to "::"
      Then the application does not get it
      But the device can join through "A"
      And "A" sends a DATAGRAM
      And the application gets it

  @AMP-3.1-6 @MUST
  Rule: A message leaves its origin with a hop count of 0

    @needs:send
    Scenario Outline: The application's <type>
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends a <type> to "A"
      And the device sends "A" a <type>
      Then it is a <type> with hop count 0

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |

    Scenario: An acknowledgement
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends an ACKNOWLEDGED_DATAGRAM from "X" with hop count 3
      Then any DATAGRAM_ACK for "A" is a DATAGRAM_ACK with hop count 0
      But "A" can reach the device

    @with:routing
    Scenario: A reply
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a ROUTE_DISCOVERY from "X" with hop count 3
      Then any ROUTE_REPLY for "A" is a ROUTE_REPLY with hop count 0
      But "A" can reach the device

    @with:routing @needs:send
    Scenario Outline: A discovery, and the <type> that waited for it
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends a <type> to "X"
      Then any ROUTE_DISCOVERY for "A" is a ROUTE_DISCOVERY with hop count 0
      When "A" sends a ROUTE_REPLY from "X" with hop count 1
      Then any <type> for "A" is a <type> with hop count 0
      But "A" can reach the device

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |

    @with:routing @needs:send
    Scenario: Each further try of a discovery
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends a DATAGRAM to "X"
      And its discovery wait passes
      Then any ROUTE_DISCOVERY for "A" is a ROUTE_DISCOVERY with hop count 0
      But "A" can reach the device

  @AMP-3.1-d2 @SHOULD
  Rule: The destination takes a message that has used all of its hops

    @needs:configure
    Scenario Outline: The count and the limit of a <type> are <hops>
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a <type> from "<source>" with hop count <hops> and hop limit <hops>
      Then the application gets it

      Examples:
        | type                  | source | hops |
        | DATAGRAM              | A      | 0    |
        | DATAGRAM              | X      | 255  |
        | ACKNOWLEDGED_DATAGRAM | X      | 3    |

    @needs:configure @needs:send
    Scenario: An acknowledgement
      Given the neighbour "A"
      And the device has joined through "A"
      And the application sends "A" up to 1 acknowledged datagram
      When with the first's code, "A" sends a DATAGRAM_ACK with hop count 3 and hop limit 3
      Then the application hears of that acknowledgement
