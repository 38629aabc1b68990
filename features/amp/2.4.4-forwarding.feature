Feature: Forwarding
  draft-schulte-amp-mesh-protocol-00, section 2.4.4

  @AMP-2.4.4-1 @AMP-3.1-2 @MUST
  Rule: Addressing and control messages are never forwarded

    Scenario Outline: A <type> for another neighbour goes no further
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "B" sends a <type> to "C"<content>
      Then the device does not pass it on
      But "B" announces itself
      And "B" sends a DATAGRAM to "C"
      And the device passes it on to "C"

      Examples:
        | type                 | content   |
        | POOL_ADVERTISEMENT   | , 2::+100 |
        | POOL_ACCEPTED        |           |
        | POOL_ASSIGNED        | , 2::+100 |
        | POOL_REVOKED         | , 2::+100 |
        | BIN_CAPACITY_REQUEST |           |
        | BIN_CAPACITY_REPLY   |           |
        | HELLO                |           |
        | GOODBYE              |           |
        | GOODBYE_ACK          |           |

  @AMP-2.4.4-2 @SHOULD
  Rule: A data or routing message for another node is forwarded

    Scenario Outline: A <type> for a neighbour
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a <type> from "X" to "B" with hop count 2
      Then the device passes it on to "B"

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_DISCOVERY       |
        | ROUTE_REPLY           |

    Scenario Outline: A <type> that fills its frame
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a <type> from "X" to "B" with <length> bytes of data
      Then the device passes it on to "B"

      Examples:
        | type                  | length |
        | DATAGRAM              | 1003   |
        | ACKNOWLEDGED_DATAGRAM | 1001   |

  @AMP-2.4.4-d1 @MUST
  Rule: Forwarding changes nothing but the hop count
    Basis: section 2.4.4, paragraph 2, sentences 2 and 4: the hop count goes up, and it is that same message which is then sent on.

    Scenario Outline: A <type> with <content>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a <type> from "X" to "B" with <content>
      And the device passes it on to "B"
      Then the copy differs only in its hop count

      Examples:
        | type                  | content            |
        | DATAGRAM              | 0 bytes of data    |
        | DATAGRAM              | 1003 bytes of data |
        | ACKNOWLEDGED_DATAGRAM | 1001 bytes of data |
        | DATAGRAM_ACK          | code 258           |
        | ROUTE_DISCOVERY       | hop limit 200      |
        | ROUTE_REPLY           | hop limit 7        |

  @AMP-2.4.4-3 @AMP-3.1-7 @MUST
  Rule: Each hop adds one to the hop count

    Scenario Outline: A <type> for a neighbour arrives with <count>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a <type> from "X" to "B" with hop count <count> and hop limit 255
      And the device passes it on to "B"
      Then it is a <type> with hop count <next>

      Examples:
        | type                  | count | next |
        | DATAGRAM              | 0     | 1    |
        | DATAGRAM              | 127   | 128  |
        | DATAGRAM              | 254   | 255  |
        | ACKNOWLEDGED_DATAGRAM | 3     | 4    |
        | DATAGRAM_ACK          | 3     | 4    |
        | ROUTE_DISCOVERY       | 3     | 4    |
        | ROUTE_REPLY           | 3     | 4    |

    Scenario Outline: Every copy of a flooded <type> has the same count
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      When "A" sends a <type> from "X" to "Y" with hop count 127
      Then any <type> for "B" is a <type> with hop count 128
      And any <type> for "C" is a <type> with hop count 128
      And any <type> for "D" is a <type> with hop count 128
      But "A" sends a <type> from "X" to "B" with hop count 127
      And the device passes it on to "B"

      Examples:
        | type            |
        | DATAGRAM        |
        | ROUTE_DISCOVERY |

  @AMP-2.4.4-5 @SHOULD
  Rule: A message for an unknown destination is flooded, but not back

    Scenario Outline: A <type>
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      When "B" sends a <type> from "X" to "Y" with hop count 2
      Then the device floods it

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_REPLY           |

    @with:gateway @needs:link
    Scenario Outline: A flooded <type> crosses a gateway too
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the gateway "G" is open
      When "B" sends a <type> from "X" to "Y" with hop count 2
      Then the device floods it

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_DISCOVERY       |
        | ROUTE_REPLY           |

  @AMP-2.4.4-6 @SHOULD @with:routing
  Rule: The routing table is updated before a message is forwarded

    Scenario: A message from and for the same unknown node finds the route that it has just made
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "B" sends a DATAGRAM from "X" to "X" with hop count 2
      Then the device does not pass it on
      But "B" sends a DATAGRAM from "Y" to "Z" with hop count 2
      And the device floods it

  @AMP-2.4.4-7 @SHOULD @with:routing
  Rule: A discovery that came a longer way than the known route is dropped

    Scenario Outline: Its count is <count>, through <arrival>
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When "<arrival>" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count <count>
      Then the device does not pass it on
      But "<arrival>" sends a ROUTE_DISCOVERY from "X" to "Z" with hop count 2
      And the device passes it on to "A"

      Examples:
        | count | arrival |
        | 3     | B       |
        | 3     | C       |
        | 200   | C       |

    Scenario: A neighbour's discovery comes round again
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "C" sends a ROUTE_DISCOVERY from "B" to "Y" with hop count 1
      Then the device does not pass it on
      But "B" sends a ROUTE_DISCOVERY to "Z"
      And the device passes it on to "A"

    Scenario: Data that came a longer way is still forwarded
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When "C" sends a DATAGRAM from "X" to "A" with hop count 5
      Then the device passes it on to "A"

  @AMP-2.4.4-8 @SHOULD @with:routing
  Rule: A message whose route leads back over its link of arrival is dropped

    Scenario Outline: A <type>
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When "B" sends a <type> from "Y" to "X" with hop count 1
      Then the device does not pass it on
      But "C" sends a <type> from "Z" to "X" with hop count 1
      And the device passes it on to "B"

      Examples:
        | type         |
        | DATAGRAM     |
        | DATAGRAM_ACK |
        | ROUTE_REPLY  |

    Scenario: The message is for the neighbour that it comes from
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "B" sends a DATAGRAM from "Y" to "B" with hop count 1
      Then the device does not pass it on
      But "C" sends a DATAGRAM from "Z" to "B" with hop count 1
      And the device passes it on to "B"

  @AMP-2.4.4-9 @MUST
  Rule: A node starts no discovery for a message that it only forwards

    Scenario Outline: A <type> for an unknown node
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a <type> from "X" to "Y" with hop count 2
      Then the device sends no ROUTE_DISCOVERY from the device to "Y"
      But "A" sends a <type> from "X" to "B" with hop count 2
      And the device passes it on to "B"

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_DISCOVERY       |
        | ROUTE_REPLY           |

    Scenario Outline: The route for a datagram <fate>
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has learnt a route to "Y", 3 hops away through "C"
      And <stimulus>
      When "A" sends a DATAGRAM from "X" to "Y" with hop count 2
      Then the device sends no ROUTE_DISCOVERY from the device to "Y"
      But "A" sends a DATAGRAM from "X" to "B" with hop count 2
      And the device passes it on to "B"

      @with:routing
      Examples:
        | fate          | stimulus                 |
        | has timed out | its route timeout passes |

      @needs:link
      Examples:
        | fate               | stimulus                  |
        | went with its link | the link to "C" goes down |

    @with:gateway @needs:link
    Scenario: The datagram comes from beyond a gateway
      Given the neighbour "A"
      And the device has joined through "A"
      And the gateway "G" is open
      When "G" sends a DATAGRAM from "X" to "Y" with hop count 2
      Then the device sends no ROUTE_DISCOVERY from the device to "Y"
      But "G" sends a DATAGRAM from "X" to "A" with hop count 2
      And the device passes it on to "A"

  @AMP-2.4.4-10 @AMP-3.1-8 @MUST
  Rule: A message whose hop count would pass its limit is dropped

    Scenario Outline: A <type> for <way> has used <count> of <limit> hops
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a <type> from "X" to "<destination>" with hop count <count> and hop limit <limit>
      Then the device does not pass it on
      But "A" sends a <type> from "Z" to "B" with hop count <twin count> and hop limit <twin limit>
      And the device passes it on to "B"

      Examples:
        | type                  | way         | destination | count | limit | twin count | twin limit |
        | DATAGRAM              | a neighbour | B           | 0     | 0     | 0          | 1          |
        | DATAGRAM              | a stranger  | Y           | 5     | 5     | 4          | 5          |
        | DATAGRAM              | a neighbour | B           | 255   | 255   | 254        | 255        |
        | DATAGRAM              | a neighbour | B           | 200   | 5     | 4          | 5          |
        | ACKNOWLEDGED_DATAGRAM | a neighbour | B           | 5     | 5     | 4          | 5          |
        | DATAGRAM_ACK          | a neighbour | B           | 5     | 5     | 4          | 5          |
        | ROUTE_DISCOVERY       | a stranger  | Y           | 5     | 5     | 4          | 5          |
        | ROUTE_REPLY           | a neighbour | B           | 5     | 5     | 4          | 5          |
        | ACKNOWLEDGED_DATAGRAM | a stranger  | Y           | 5     | 5     | 4          | 5          |
        | DATAGRAM_ACK          | a stranger  | Y           | 5     | 5     | 4          | 5          |
        | ROUTE_DISCOVERY       | a neighbour | B           | 5     | 5     | 4          | 5          |
        | ROUTE_REPLY           | a stranger  | Y           | 5     | 5     | 4          | 5          |

  @AMP-2.4.4-11 @SHOULD
  Rule: A node routes, though it is allowed to flood everything

    Scenario Outline: A <type> for a known node takes one link
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When "A" sends a <type> to "X"
      Then the device passes it on to "B" alone

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_REPLY           |
