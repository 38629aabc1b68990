Feature: Message Specification
  draft-schulte-amp-mesh-protocol-00, section 3

  @AMP-3-1 @MUST
  Rule: No message is longer than 1024 bytes

    @needs:send
    Scenario Outline: The application asks for one byte too many in a <type>
      Given the neighbour "A"
      And the device has joined through "A"
      When the application tries to send a <type> to "A" with <over> bytes of data
      Then no frame is longer than 1024 bytes
      But the application sends a <type> to "A" with <most> bytes of data
      And the device sends "A" a <type> with <most> bytes of data

      Examples:
        | type                  | most | over |
        | DATAGRAM              | 1003 | 1004 |
        | ACKNOWLEDGED_DATAGRAM | 1001 | 1002 |

    Scenario: A neighbour sends one byte too many
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a DATAGRAM to "B" with 1004 bytes of data
      Then no frame is longer than 1024 bytes
      But "A" sends a DATAGRAM to "B" with 1003 bytes of data
      And the device passes it on to "B"

    Scenario: Half of the free addresses lie in more pools than one message can list
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1001, all the singles it can take from 2::
      And "A" sends a POOL_REVOKED with 3 singles from 1::3e0
      When "B" asks for addresses
      Then no frame is longer than 1024 bytes
      But the device answers "B" with an advertisement

    Scenario: A child's revoked addresses lie in more pools than one message can list
      Given the neighbours "A" and "C"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1001, all the singles it can take from 2::
      And "B" has become its child
      And "A" sends a POOL_REVOKED with 3 singles from 1::3e0
      When "A" sends a GOODBYE
      Then no frame is longer than 1024 bytes
      But the device can join through "C" with 3::1+50

  @AMP-3-2 @SHOULD
  Rule: Padding is zeros

    @needs:link
    Scenario: A short message follows a long one on a link with a least frame size
      Given the neighbour "A"
      And the neighbour "B", whose link takes no frame under 60 bytes
      And the device has joined through "A"
      And "A" sends a DATAGRAM to "B" with 100 bytes of data
      When "B" sends an ACKNOWLEDGED_DATAGRAM with 100 bytes of data
      And the device sends "B" a DATAGRAM_ACK
      Then it is filled with zeros to at least 60 bytes
      When "A" sends a DATAGRAM to "B" with 1 byte of data
      And the device passes it on to "B"
      Then it is filled with zeros to at least 60 bytes

    @needs:link
    Scenario: Addressing and control messages on such a link
      Given the neighbour "A"
      And the neighbour "B", whose link takes no frame under 60 bytes
      And the device has joined through "A"
      And "A" sends a DATAGRAM to "B" with 100 bytes of data
      When "B" has been offered pools
      Then it is filled with zeros to at least 60 bytes
      When "B" sends a GOODBYE
      And the device sends "B" a GOODBYE_ACK
      Then it is filled with zeros to at least 60 bytes

  @AMP-3-d1 @SHOULD
  Rule: A message that is padded with zeros counts as the message

    Scenario Outline: A request of <length> bytes
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      And "C" has become its child
      When "B" sends a HELLO from "::" to "::", padded to <length> bytes
      Then the device offers "B" some pools
      When "B" sends a POOL_ACCEPTED, padded to <length> bytes
      Then the device assigns "B" some pools

      Examples:
        | length |
        | 18     |
        | 1024   |

    Scenario Outline: A <type> from the parent
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      When "A" sends a <type><content>, padded to 60 bytes
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

      Examples:
        | type         | content    |
        | POOL_REVOKED | , 1::1+100 |
        | GOODBYE      |            |

    @needs:configure
    Scenario Outline: The padding is no part of the data in a <type>
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a <type> with 5 bytes of data, padded to 60 bytes
      Then the application gets it

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |

    @with:rebalancing
    Scenario: A request for the capacity
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a BIN_CAPACITY_REQUEST, padded to 60 bytes
      Then the device sends "A" a BIN_CAPACITY_REPLY

    Scenario: An offer and its assignment
      Given the silent neighbour "A"
      And the device starts
      And the device greets "A"
      When "A" sends a POOL_ADVERTISEMENT to "::" with 1::1+100, padded to 60 bytes
      Then the device accepts the offer of "A"
      When "A" sends a POOL_ASSIGNED to "::" with 1::1+100, padded to 60 bytes
      Then "A" can reach the device at "1::1"

    Scenario Outline: A <type> for another node
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And "A" sends a <type> from "X" to "B" with hop count 2
      And the device passes it on to "B"
      When "A" sends a <type> from "Y" to "B" with hop count 2, padded to 60 bytes
      Then the device passes it on to "B"

      Examples:
        | type                  |
        | DATAGRAM              |
        | ACKNOWLEDGED_DATAGRAM |
        | DATAGRAM_ACK          |
        | ROUTE_DISCOVERY       |
        | ROUTE_REPLY           |

  @AMP-3-d2 @INFO
  Rule: A malformed frame is dropped, and does no harm

    Scenario Outline: A datagram <flaw>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a DATAGRAM to "B" with 8 bytes of data, <change>
      Then the device sends "B" no message from "A"
      But "A" sends a DATAGRAM from "X" to "B"
      And the device passes it on to "B"

      Examples:
        | flaw                     | change               |
        | is cut inside its header | cut to 16 bytes      |
        | is cut inside its length | cut to 20 bytes      |
        | is one byte short        | cut to 28 bytes      |
        | has an unknown type      | retyped as 0xd4      |
        | is padded too far        | padded to 1025 bytes |

    Scenario Outline: A <type> is cut inside its <part>
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a <type> to "B", cut to <length> bytes
      Then the device sends "B" no <type> from "A"
      But "B" sends a <type> to "A"
      And the device passes it on to "A"

      Examples:
        | type         | part      | length |
        | DATAGRAM_ACK | code      | 20     |
        | ROUTE_REPLY  | hop limit | 18     |

    Scenario Outline: A request has <length> of its 17 bytes
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      When "B" sends a HELLO from "::" to "::", cut to <length> bytes
      Then for now the device sends "B" no POOL_ADVERTISEMENT
      But "B" has been offered pools

      Examples:
        | length |
        | 1      |
        | 16     |

    Scenario: A revocation is one byte short
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      When "A" sends a POOL_REVOKED with 1::1+100, 2::+256, cut to 49 bytes
      Then "B" can reach the device at "1::1"
