Feature: Scenarios that between them use every word of the released steps

  @KEPT-AMP-1 @MUST
  Rule: Each word of a released step keeps its meaning

    Scenario: 1
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application sends a DATAGRAM to "X"
      Then within its discovery wait the device sends "B" a ROUTE_DISCOVERY to "X" with a hop limit of at least 1

    Scenario: 2
      Given the neighbour "A"
      And the newcomer "B"
      When the device has started as the initial node with 1::1+2^32
      Then "A" can reach the device at "1::1"
      When "B" has been offered pools
      Then the offer holds only free addresses
      And so far the device has sent no HELLO from "::"

    Scenario: 3
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the application sends "A" up to 1 acknowledged datagram
      And "B" sends an acknowledgement whose code is the first's plus 0
      And "A" sends an acknowledgement whose code is the first's plus 256
      When the application sends "A" up to 65540 more, each acknowledged at once
      Then no code was used again while in flight

    Scenario: 4
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A"
      And "B" has become its child
      And the gateway "G" is open
      And the link to "G" goes down
      When the link to "G" comes back inside the domain, with a newcomer at its end
      And "G" asks for addresses
      Then the device answers "G" with an advertisement

    Scenario: 5
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a DATAGRAM to "ffff:ffff:ffff:ffff"
      Then the device does not pass it on
      But the device has learnt a route to "ffff:ffff:ffff:fffe", 2 hops away through "B"
      And "A" sends a DATAGRAM to "ffff:ffff:ffff:fffe"
      And the device passes it on to "B"

    Scenario: 6
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      When "B" and then "C" ask for addresses in the same instant
      And the device offers "B" some pools
      And the device offers "C" some pools
      Then the offer is no larger than the one before

    Scenario: 7
      Given the neighbour "A"
      When the device starts
      And its temporary wait passes
      And the device shows "A" an address of its own choice
      Then that address has the temporary prefix

    Scenario: 8
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+1
      And the gateway "G" is open
      And the device is told to rebalance
      And its reply time passes
      When "G" sends a POOL_ADVERTISEMENT with 2::+1000
      Then no addressing message crosses the link to "G"
      But the device agrees to take 3::+1000 from "B"

    Scenario: 9
      Given the device is a soft gateway
      And the neighbour "A"
      And the neighbour "B" of its second node
      And "A" offers 1::1+100
      And "B" offers 2::1+100
      And both of its nodes have joined, through "A" and "B"
      When "A" sends an ACKNOWLEDGED_DATAGRAM to "2::1"
      Then the application of its second node gets it
      And any DATAGRAM_ACK for "A" is a DATAGRAM_ACK from "2::1" with hop count 1

    Scenario: 10
      Given the neighbour "A"
      And the neighbour "B", whose link takes no frame under 60 bytes
      And the device has joined through "A"
      And "A" sends a DATAGRAM to "B" with 100 bytes of data
      When "B" has been offered pools
      Then it is filled with zeros to at least 60 bytes
      When "B" sends a GOODBYE
      And the device sends "B" a GOODBYE_ACK
      Then it is filled with zeros to at least 60 bytes

    Scenario: 11
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      And the device has heard from "X", 3 hops away through "B"
      When just over half of its route timeout passes
      And "A" sends a ROUTE_REPLY to "X"
      And just over half of its route timeout passes
      Then the device routes from "A" to "X" through "B"

    Scenario: 12
      Given the neighbours "A" and "B"
      And the newcomers "C" and "D"
      And the device has joined through "A" with 1::1+1
      And "B" has shared 1::2+1000 with the device
      And "C" has been offered pools
      And "C" gets its address elsewhere, and tells the device
      When "B" sends a POOL_REVOKED with 1::2+1000
      Then "D" is offered nothing from 1::2+1000
      But the device keeps or regains its address through "A"

    Scenario: 13
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And "B" falls silent
      And the device is told to rebalance
      And the device sends "B" a BIN_CAPACITY_REQUEST
      When "B" sends a BIN_CAPACITY_REPLY to "X" with capacity 0
      And "B" also sends a BIN_CAPACITY_REPLY with capacity 8589934592
      Then for now the device sends "B" no POOL_ADVERTISEMENT
      But the device offers to share its pools with "B"

    Scenario: 14
      Given the neighbours "A" and "B"
      And "A" offers 1::1+100, but holds back the assignment
      When the device starts
      And the device accepts the offer of "A"
      And its hello interval passes
      Then "B" cannot reach the device at "1::1"
      But "A" offers no pools
      And the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

    Scenario: 15
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+2
      When "B" asks for addresses, and may get no answer
      Then the offer is not half of the free addresses rounded up
      But "A" can reach the device

    Scenario: 16
      Given the neighbour "A"
      And the device has joined through "A"
      When the application shuts the device down
      Then the device stays on for now
      But "A" sends a GOODBYE_ACK
      And the device powers off

    Scenario: 17
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And "X" differs from "A" only in its highest bit
      And the application sends "A" up to 1 acknowledged datagram
      When with the first's code, "A" sends a DATAGRAM_ACK to "B"
      Then the application hears of no acknowledgement
      But "A" acknowledges the first
      And the application hears of that acknowledgement

    Scenario: 18
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1001, all the singles it can take from 2::
      And "B" has been offered pools
      When "B" accepts
      And the device sends "B" a frame of type POOL_ASSIGNED
      Then it is a POOL_ASSIGNED with some pools
      And it lists only addresses from 1::1+1001, 61 singles from 2::

    Scenario: 19
      Given the neighbours "A" and "B"
      And the newcomer "C"
      And "A" offers ::+100
      And "B" offers 1::1+10
      When the device starts
      And its hello interval passes
      Then "C" has been offered pools
      And the offer is one that a lawful parent could make

    Scenario: 20
      Given the neighbours "A" and "B"
      And the newcomers "C" and "D"
      And the device has joined through "A" with 1::1+100
      And "C" has become its child
      And "D" has become its child
      When "A" sends a POOL_REVOKED with 1::1+100
      And the device sends "C" a POOL_REVOKED
      Then every addressing message names only the two ends of its link, or no one

    Scenario: 21
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      When "A" sends a GOODBYE
      And "A" announces itself
      Then the device joins through "A" with 1::1+100
      And "B" can reach the device at "1::1"

    Scenario: 22
      Given the neighbour "A"
      And the device has joined through "A"
      When the application tries to send a DATAGRAM to "A" with 1004 bytes of data
      Then no frame is longer than 1024 bytes
      But the application sends a DATAGRAM to "A" with 1003 bytes of data
      And the device sends "A" a DATAGRAM with 1003 bytes of data

    Scenario: 23
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A"
      And "C" has become its child
      When "B" sends a HELLO from "::" to "::", padded to 18 bytes
      Then the device offers "B" some pools
      When "B" sends a POOL_ACCEPTED, padded to 18 bytes
      Then the device assigns "B" some pools

    Scenario: 24
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+100
      And "B" has become its child
      When "A" revokes one address, the lowest that "B" holds
      Then the device revokes that address at "B"

    Scenario: 25
      Given the neighbour "A"
      And the newcomers "B", "C" and "D"
      And the device has joined through "A"
      And "B" has become its child
      And "C" has been offered pools
      When its hello interval passes 3 times
      And "D" has become its child
      And "C" accepts
      Then no address is assigned to two neighbours

    Scenario: 26
      Given the neighbour "A"
      When the device starts
      And the device greets "A"
      Then it is a HELLO from "::" to "::"

    Scenario: 27
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      When "A" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count 2
      Then the device floods it

    Scenario: 28
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      When "A" sends a POOL_REVOKED with 1::1+100, 2::+256, cut to 49 bytes
      Then "B" can reach the device at "1::1"

    Scenario: 29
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

    Scenario: 30
      Given the neighbours "A" and "B"
      And "A" offers 1::+100
      And "B" offers 2::+100
      When the device starts
      Then the device accepts one offer, and no other

    Scenario: 31
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application shuts the device down
      And the device sends "A" a GOODBYE
      Then the device says GOODBYE to "A" again

    Scenario: 32
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A"
      When "B" sends a ROUTE_DISCOVERY from "X" to "Y" with hop count 2
      And "C" sends a ROUTE_REPLY from "Y" to "X" with hop count 1 and hop limit 4
      Then the device passes it on to "B" alone

    Scenario: 33
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a DATAGRAM from "X" to "B" with 0 bytes of data
      And the device passes it on to "B"
      Then the copy differs only in its hop count

    Scenario: 34
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a BIN_CAPACITY_REQUEST
      Then the device sends "A" a frame of type BIN_CAPACITY_REPLY
      And it reports the count of free addresses

    Scenario: 35
      Given the neighbours "A", "B" and "C"
      And the device has joined through "A" with 1::1+50, 2::+7, 3::+20
      And the device routes from "A" to "B" through "B"
      When "C" loses its address
      And "C" has become its child
      Then the device routes from "A" to "C" through "C"

    Scenario: 36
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

    Scenario: 37
      Given the neighbour "A"
      And the device has joined through "A"
      When the application sends "A" up to 12 acknowledged datagrams
      And "A" acknowledges all but the first
      And the application sends "A" up to 12 acknowledged datagrams
      Then no code was used again while in flight

    Scenario: 38
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When "A" sends a DATAGRAM to "B" with 8 bytes of data, retyped as 0xd4
      Then the device sends "B" no message from "A"
      But "A" sends a DATAGRAM from "X" to "B"
      And the device passes it on to "B"

    Scenario: 39
      Given the neighbour "A"
      And the device has joined through "A"
      When "A" sends a GOODBYE
      And the device sends "A" a frame of type GOODBYE_ACK
      Then it is a GOODBYE_ACK to "A"
      And its source is the device's address or "::"

    Scenario: 40
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "A" offers no pools
      When the device reboots
      Then "B" cannot reach the device at "1::1"
      But the device can join through "A" with 1::1+100
      And "B" can reach the device at "1::1"

    Scenario: 41
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A" with 1::1+2^32
      And "B" has been offered pools
      When "B" gets its address elsewhere, and tells the device
      And "C" has been offered pools
      Then the offer is as large as the one before

    Scenario: 42
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+3, 2::+100, 3::+10
      And "B" has become its child
      When "A" sends a POOL_REVOKED with 3::+10
      Then the device revokes nothing that "B" holds outside 3::+10
      And "A" can reach the device at "1::1"

    Scenario: 43
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      And the application sends a DATAGRAM to "X" with 1003 bytes of data
      And the device sends "B" a ROUTE_DISCOVERY to "X"
      When "B" sends a ROUTE_REPLY from "X" with hop count 1
      Then the device sends "B" a DATAGRAM from the device to "X"
      And it carries the application's data

    Scenario: 44
      Given the neighbours "A", "B", "C" and "D"
      And the device has joined through "A"
      And the application sends a DATAGRAM to "X"
      And the device sends "B" a ROUTE_DISCOVERY to "X"
      When "B" sends a ROUTE_REPLY from "X" with hop count 1
      And "C" sends a ROUTE_REPLY from "X" with hop count 1
      Then the device routes from "A" to "X" through either "B" or "C"

    Scenario: 45
      Given the neighbour "A"
      And the device has joined through "A"
      And the application sends "A" up to 1 acknowledged datagram
      When the application sends "A" up to 65540 more, none acknowledged
      Then no code was used again while in flight
      But "A" acknowledges the first
      And the application sends "A" up to 1 acknowledged datagram

    Scenario: 46
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+1, 2::+100
      And "B" has become its child
      When "A" revokes one address, the highest that "B" holds
      And the device sends "B" a POOL_REVOKED
      Then it names both the device and "B", unless it revokes the address of that child

    Scenario: 47
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+50, 2::+7, 3::+20
      And "B" has been offered pools
      When "B" accepts
      And the device assigns "B" some pools
      Then it lists the pools that were offered

    Scenario: 48
      Given the neighbour "A"
      And the device starts
      And its temporary wait passes
      And the device shows "A" an address of its own choice
      When the device is reset, and starts again
      And its temporary wait passes
      And the device shows "A" an address of its own choice
      Then that address differs from the one before

    Scenario: 49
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

    Scenario: 50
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
