Feature: Datagrams
  draft-schulte-amp-mesh-protocol-00, section 2.5

  @AMP-2.5-d1 @MUST
  Rule: A datagram reaches the application of its destination, and no other
    Basis: section 2.5, paragraph 1, sentences 1 and 2: datagrams are how payload is delivered from one node to another.

    @needs:configure
    Scenario Outline: A <type> for the device
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a <type> from "X" with hop count 2
      Then the application gets it
      And the device does not pass it on

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |

    @needs:configure
    Scenario Outline: A datagram for an address that differs in its <part>
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1:2:3:4+1
      When "A" sends a DATAGRAM to "<address>"
      Then the application does not get it
      But "A" sends a DATAGRAM to "1:2:3:4"
      And the application gets it

      Examples:
        | part        | address    |
        | highest bit | 8001:2:3:4 |
        | lowest bit  | 1:2:3:5    |

    @needs:configure
    Scenario: The device's own datagram for another node comes round a loop
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a DATAGRAM from the device to "X" with hop count 2
      Then the application does not get it
      But "A" sends a DATAGRAM from "X" with hop count 2
      And the application gets it

  @AMP-2.5-1 @SHOULD
  Rule: The destination of an ACKNOWLEDGED_DATAGRAM acknowledges it with the same code

    Scenario Outline: Code <code> from <where>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "B" sends an ACKNOWLEDGED_DATAGRAM from "<source>" with hop count <count> and code <code>
      Then the device sends "B" a DATAGRAM_ACK from the device to "<source>" with code <code>
      And it is a DATAGRAM_ACK with a hop limit of at least <count>

      Examples:
        | where       | source | count | code  |
        | a neighbour | B      | 0     | 0     |
        | far away    | X      | 3     | 258   |
        | far away    | X      | 3     | 128   |
        | far away    | X      | 3     | 65535 |

    Scenario: Two senders use the same code
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends an ACKNOWLEDGED_DATAGRAM with code 7
      Then the device sends "A" a DATAGRAM_ACK to "A" with code 7
      When "B" sends an ACKNOWLEDGED_DATAGRAM with code 7
      Then the device sends "B" a DATAGRAM_ACK to "B" with code 7

    Scenario: A datagram without data comes twice, as after a lost acknowledgement
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends an ACKNOWLEDGED_DATAGRAM with code 7 and 0 bytes of data
      Then the device sends "A" a DATAGRAM_ACK to "A" with code 7
      When "A" sends that again
      Then the device sends "A" a DATAGRAM_ACK to "A" with code 7

  @AMP-2.5-d2 @SHOULD
  Rule: No other datagram is acknowledged

    Scenario Outline: <what>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends <message>
      Then the device sends no DATAGRAM_ACK to "A"
      But "B" can reach the device

      Examples:
        | what                    | message                         |
        | A plain datagram        | a DATAGRAM                      |
        | An acknowledgement      | a DATAGRAM_ACK                  |

  @AMP-2.5-2 @MUST
  Rule: A sender never reuses a code that is still in flight to the same node

    @needs:send
    Scenario: Some of several datagrams are acknowledged
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends "A" up to 12 acknowledged datagrams
      And "A" acknowledges all but the first
      And the application sends "A" up to 12 acknowledged datagrams
      Then no code was used again while in flight

    @needs:send @needs:burst
    Scenario: The codes go round while one is still in flight
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the application sends "A" up to 1 acknowledged datagram
      And "B" sends an acknowledgement whose code is the first's plus 0
      And "A" sends an acknowledgement whose code is the first's plus 256
      When the application sends "A" up to 65540 more, each acknowledged at once
      Then no code was used again while in flight

    @needs:send @needs:burst
    Scenario: All 65,536 codes are in flight
      Given the neighbour "A"
      And the device has joined through "A"
      And the application sends "A" up to 1 acknowledged datagram
      When the application sends "A" up to 65540 more, none acknowledged
      Then no code was used again while in flight
      But "A" acknowledges the first
      And the application sends "A" up to 1 acknowledged datagram

    @needs:send
    Scenario Outline: Between two datagrams, <event>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the application sends "A" up to 1 acknowledged datagram
      When <stimulus>
      And its reply time passes
      And the application sends "A" up to 2 acknowledged datagrams
      Then no code was used again while in flight

      Examples:
        | event                           | stimulus                                                  |
        | one with the same code comes in | with the first's code, "A" sends an ACKNOWLEDGED_DATAGRAM |
        | another neighbour leaves        | "B" sends a GOODBYE                                       |

      @with:routing
      Examples:
        | event            | stimulus                 |
        | much time passes | its route timeout passes |

      @needs:link
      Examples:
        | event                  | stimulus                  |
        | another link goes down | the link to "B" goes down |

  @AMP-2.5-d3 @MUST
  Rule: An acknowledgement counts only if its source and its code match a datagram in flight
    Basis: section 2.5, paragraph 2, last sentence: source, destination and code together say which transaction is meant.

    @needs:send
    Scenario Outline: It has <flaw>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the application sends "A" up to 1 acknowledged datagram
      When "<sender>" sends an acknowledgement whose code is the first's plus <offset>
      Then the application hears of no acknowledgement
      But "A" acknowledges the first
      And the application hears of that acknowledgement

      Examples:
        | flaw           | sender | offset |
        | another source | B      | 0      |
        | another code   | A      | 1      |

    @needs:send
    Scenario: It comes a second time
      Given the neighbour "A"
      And the device has joined through "A"
      And the application sends "A" up to 2 acknowledged datagrams
      And "A" acknowledges the first
      And the application hears of that acknowledgement
      When "A" sends that again
      Then the application hears of no acknowledgement
      But the application sends "A" up to 1 acknowledged datagram
      And "A" acknowledges the first
      And the application hears of that acknowledgement

    @needs:send
    Scenario Outline: The right code comes in <what>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And "X" differs from "A" only in its highest bit
      And the application sends "A" up to 1 acknowledged datagram
      When with the first's code, "A" sends <message>
      Then the application hears of no acknowledgement
      But "A" acknowledges the first
      And the application hears of that acknowledgement

      Examples:
        | what                                     | message                                  |
        | an acknowledgement for another node      | a DATAGRAM_ACK to "B"                    |
        | one from an address that is one bit away | a DATAGRAM_ACK from "X" with hop count 1 |
        | a datagram                               | an ACKNOWLEDGED_DATAGRAM                 |

  @AMP-2.5-d4 @INFO
  Rule: A code is free again once it is acknowledged

    # This also shows an agent whose burst stops early or acknowledges nothing, and so tests less of AMP-2.5-2.
    @needs:send @needs:burst
    Scenario: More datagrams than there are codes
      Given the neighbour "A"
      And the device has joined through "A"
      And the application sends "A" up to 1 acknowledged datagram
      When the application sends "A" up to 65540 more, each acknowledged at once
      Then the stack took all of them, or had room for none
