Feature: Route Detection
  draft-schulte-amp-mesh-protocol-00, section 2.4.1

  @AMP-2.4.1-1 @SHOULD @with:routing
  Rule: A node that has no route for its own datagram starts a discovery

    @needs:send
    Scenario: The datagram follows the reply
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application sends a DATAGRAM to "X"
      Then the device sends "B" a ROUTE_DISCOVERY from the device to "X"
      When "B" sends a ROUTE_REPLY from "X" with hop count 1
      Then the device sends "B" a DATAGRAM from the device to "X"
      And it carries the application's data
      And it is a DATAGRAM with a hop limit of at least 1

    @needs:send
    Scenario: Sooner or later, the discovery may go beyond the neighbours
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application sends a DATAGRAM to "X"
      Then within its discovery wait the device sends "B" a ROUTE_DISCOVERY to "X" with a hop limit of at least 1

    @needs:send
    Scenario: An earlier discovery for the same node found nothing
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the application sends a DATAGRAM to "X"
      And its discovery wait passes
      When the application sends a DATAGRAM to "X"
      Then the device sends "B" a ROUTE_DISCOVERY from the device to "X"

    @needs:send
    Scenario Outline: A full <type> waits for the reply
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the application sends a <type> to "X" with <length> bytes of data
      And the device sends "B" a ROUTE_DISCOVERY to "X"
      When "B" sends a ROUTE_REPLY from "X" with hop count 1
      Then the device sends "B" a <type> from the device to "X"
      And it carries the application's data

      Examples:
        | type                  | length |
        | DATAGRAM              | 1003   |
        | ACKNOWLEDGED_DATAGRAM | 1001   |

  @AMP-2.4.1-2 @SHOULD @with:routing
  Rule: A discovery goes out on every link

    @needs:send
    Scenario: The parent, a child and another neighbour
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And the device has joined through "A"
      And "C" has become its child
      When the application sends a DATAGRAM to "X"
      Then the device sends "A" a ROUTE_DISCOVERY to "X"
      And the device sends "B" a ROUTE_DISCOVERY to "X"
      And the device sends "C" a ROUTE_DISCOVERY to "X"

    @with:gateway @needs:link @needs:send
    Scenario: A gateway
      Given the neighbour "A"
      And the device has joined through "A"
      And the gateway "G" is open
      When the application sends a DATAGRAM to "X"
      Then the device sends "G" a ROUTE_DISCOVERY to "X"

  @AMP-2.4.1-3 @SHOULD @with:routing
  Rule: The node that a discovery looks for replies

    Scenario Outline: The discovery comes from <where>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "B" sends a ROUTE_DISCOVERY from "<source>" with hop count <count> and hop limit <limit>
      Then the device sends "B" a ROUTE_REPLY from the device to "<source>"

      Examples:
        | where            | source | count | limit |
        | a neighbour      | B      | 0     | 0     |
        | far away         | X      | 4     | 9     |
        | as far as can be | X      | 255   | 255   |

  @AMP-2.4.1-4 @SHOULD
  Rule: A discovery for another node is flooded, but not back

    Scenario Outline: It arrives from <arrival>
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      When "<arrival>" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count 2
      Then the device floods it

      Examples:
        | arrival |
        | A       |
        | C       |

  @AMP-2.4.1-5 @SHOULD @with:routing
  Rule: Of several replies, the one with the fewest hops gives the route

    @needs:send
    Scenario Outline: The shortest reply comes <when>
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      And the application sends a DATAGRAM to "X"
      And the device sends "B" a ROUTE_DISCOVERY to "X"
      When "B" sends a ROUTE_REPLY from "X" with hop count <B>
      And "C" sends a ROUTE_REPLY from "X" with hop count <C>
      And "D" sends a ROUTE_REPLY from "X" with hop count <D>
      Then the device routes from "A" to "X" through "<best>"

      Examples:
        | when | B | C | D | best |
        | last | 3 | 2 | 1 | D    |

      @reading:amp.route-moves=shorter
      Examples:
        | when   | B | C | D | best |
        | first  | 1 | 3 | 2 | B    |
        | second | 3 | 1 | 2 | C    |

  @AMP-2.4.1-6 @SHOULD @with:routing
  Rule: Of equally short routes, one is kept

    @needs:send
    Scenario: Two replies have the same hop count
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      And the application sends a DATAGRAM to "X"
      And the device sends "B" a ROUTE_DISCOVERY to "X"
      When "B" sends a ROUTE_REPLY from "X" with hop count 1
      And "C" sends a ROUTE_REPLY from "X" with hop count 1
      Then the device routes from "A" to "X" through either "B" or "C"

  @AMP-2.4.1-7 @SHOULD @with:routing
  Rule: No data goes to a destination that did not reply to the discovery

    @needs:send
    Scenario Outline: Nobody replies for a <type>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application sends a <type> to "X"
      And its discovery wait passes
      Then the device sends no <type> to "X"
      But the application sends a <type> to "Y"
      And the device sends "B" a ROUTE_DISCOVERY to "Y"
      And "B" sends a ROUTE_REPLY from "Y" with hop count 1
      And the device sends "B" a <type> to "Y"

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |

    @needs:send
    Scenario: A reply from another node does not count
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the application sends a DATAGRAM to "X"
      And the device sends "B" a ROUTE_DISCOVERY to "X"
      When "B" sends a ROUTE_REPLY from "Y" with hop count 1
      Then for now the device sends "B" no DATAGRAM
      But "B" sends a ROUTE_REPLY from "X" with hop count 1
      And the device sends "B" a DATAGRAM to "X"

  @AMP-2.4.1-8 @SHOULD @with:routing
  Rule: The routing table is checked against every data or routing message

    Scenario Outline: A passing <type> shows a shorter way to a known source
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 5 hops away through "B"
      When "C" sends a <type> from "X" to "A" with hop count 2
      Then the device routes from "A" to "X" through "C"

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_DISCOVERY       |
        | ROUTE_REPLY           |

  @AMP-2.4.1-9 @SHOULD @with:routing
  Rule: A data or routing message from an unknown source makes a route back to it

    Scenario Outline: A <type> for the device
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "B" sends a <type> from "X" with hop count 2
      Then the device routes from "A" to "X" through "B"

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_DISCOVERY       |
        | ROUTE_REPLY           |

    Scenario: Sources that differ only in their high or their low half are told apart
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      When the device has heard from "7000:1:2:3", 3 hops away through "B"
      And the device has heard from "f000:1:2:3", 3 hops away through "C"
      And the device has heard from "7000:1:2:4", 3 hops away through "D"
      Then the device routes from "A" to "7000:1:2:3" through "B"
      And the device routes from "A" to "f000:1:2:3" through "C"
      And the device routes from "A" to "7000:1:2:4" through "D"

    Scenario: The source is a temporary address
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When the device has heard from "ff00::9", 3 hops away through "B"
      Then the device routes from "A" to "ff00::9" through "B"

    @with:gateway @needs:link
    Scenario: The source lies beyond a gateway
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the gateway "G" is open
      When the device has heard from "X", 3 hops away through "G"
      Then the device routes from "A" to "X" through "G"

  @AMP-2.4.1-10 @AMP-2.4.2-3 @AMP-2.4.2-4 @SHOULD @with:routing
  Rule: A message that came a shorter way updates the route

    Scenario Outline: <near> hops replace <far>
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", <far> hops away through "B"
      When the device has heard from "X", <near> hops away through "C"
      Then the device routes from "A" to "X" through "C"

      Examples:
        | far | near |
        | 4   | 3    |
        | 256 | 2    |
        | 129 | 128  |

    @reading:amp.route-moves=shorter
    Scenario: The lower count is stored, even on the same link
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 6 hops away through "B"
      When the device has heard from "X", 2 hops away through "B"
      And the device has heard from "X", 3 hops away through "C"
      Then the device routes from "A" to "X" through "B"

    @reading:amp.route-moves=shorter
    Scenario: The greatest hop count does not wrap to the least
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When the device has heard from "X", 256 hops away through "C"
      Then the device routes from "A" to "X" through "B"

    Scenario: A discovery improves on the longest route, and the next is held to the new count
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the device has heard from "X", 256 hops away through "B"
      When "B" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count 2
      Then the device passes it on to "A"
      When "B" sends a ROUTE_DISCOVERY from "X" to "Z" with hop count 3
      Then the device does not pass it on
      But "B" sends a ROUTE_DISCOVERY from "X" to "W" with hop count 2
      And the device passes it on to "A"

  @AMP-2.4.1-11 @AMP-2.4.2-6 @SHOULD @with:routing
  Rule: Using or updating a route starts its timeout anew

    Scenario: Ever shorter paths keep a route alive
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 5 hops away through "B"
      When half of its route timeout passes
      And the device has heard from "X", 4 hops away through "B"
      And half of its route timeout passes
      And the device has heard from "X", 3 hops away through "B"
      And half of its route timeout passes
      Then the device routes from "A" to "X" through "B"

    Scenario: An update and then a use keep a route alive
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 5 hops away through "C"
      When half of its route timeout passes
      And the device has heard from "X", 4 hops away through "B"
      And half of its route timeout passes
      And "A" sends a DATAGRAM to "X"
      And half of its route timeout passes
      And "A" sends a DATAGRAM to "X"
      And half of its route timeout passes
      Then the device routes from "A" to "X" through "B"

  @AMP-2.4.1-12 @SHOULD @with:routing
  Rule: A discovery makes a route to the node that started it

    Scenario: The reply to a passing discovery goes back the same way
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "B" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count 2
      And "C" sends a ROUTE_REPLY from "Y" to "X" with hop count 1 and hop limit 4
      Then the device passes it on to "B" alone

  @AMP-2.4.1-13 @SHOULD @with:routing
  Rule: A discovery is answered only if it came a way no longer than the known route

    Scenario Outline: One hop more, through <arrival>, gets no reply
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When "<arrival>" sends a ROUTE_DISCOVERY from "X" with hop count 3
      Then the device sends no ROUTE_REPLY with hop limit 3
      And so far the device has sent no ROUTE_REPLY
      But "B" sends a ROUTE_DISCOVERY from "X" with hop count 2
      And the device sends "B" a ROUTE_REPLY to "X"

      Examples:
        | arrival |
        | B       |
        | C       |

    Scenario Outline: <which> count gets a reply
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When "B" sends a ROUTE_DISCOVERY from "X" with hop count <count>
      Then the device sends "B" a ROUTE_REPLY to "X"

      Examples:
        | which    | count |
        | An equal | 2     |
        | A lower  | 1     |
