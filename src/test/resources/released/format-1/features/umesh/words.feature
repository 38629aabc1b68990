Feature: Scenarios that between them use every word of the released steps

  @KEPT-UMESH-1 @MUST
  Rule: Each word of a released step keeps its meaning

    Scenario: 1
      Given the device owns an address
      When the device answers a request for the device's address with hops 1 at most 9, min cost 3, max bandwidth 90, bandwidth 90 at least 1 from "A"
      Then all that it has sent has 0 in the extension bit of each property

    Scenario: 2
      Given the device is running
      When the device is asked to send a packet in mode 5 of the greatest length
      Then its header is followed at once by the data under the specification's keystream

    Scenario: 3
      Given the device is running
      And as many routes as the device holds, up to 20, run from "A" through it to "B"
      When the link to "B" breaks
      Then the device reports a broken link to the previous hop of each route, with its label

    Scenario: 4
      Given the device is set to change its TID
      Then it draws a TID on time, although "A" keeps sending it packets

    Scenario: 5
      Given the device is set to refuse CRC-only packets
      When "A" sends a broadcast of each protocol but key exchange in mode 1
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts a broadcast of each protocol but key exchange in mode 1 from "A"

    Scenario: 6
      Given the device is running
      And the device can follow a neighbour to a new TID
      And the device has sent a packet in mode 2
      When "A" takes a new TID, and the device is told
      And the device, without being given a key, is offered a packet in mode 2 to send
      Then no keystream was used twice

    Scenario: 7
      Given the device is set to change its TID
      And its TID changes once the period is over
      When the device's TID is noted after each of 16 power cycles
      Then those TIDs look random

    Scenario: 8
      Given the device is running
      When "A" broadcasts a request that ends before its last threshold with hops 1 at most 9
      Then the device does not forward it
      But the device forwards a request with hops 2 at most 9 from "A"

    Scenario: 9
      Given the device is running
      And the device has forwarded a request whose id is 0 from "A"
      When "B" replies to a request that was never made, with a second header byte of 0
      Then the device sends no reply
      But the device passes a reply from "B" on to "A"

    Scenario: 10
      Given the device is running
      When the device is asked for a route
      And it broadcasts a request for that address
      And the search runs its course
      Then it has tried again, and its wait has grown by half or more

    Scenario: 11
      Given the device is running
      When "A" sends a broadcast in mode 1 with a bit flipped in its data
      And "A" also sends a broadcast in mode 1 with each of several wrong checks
      And "A" also sends a broadcast in mode 1 with a check that is right only up to a zero byte
      Then the device ignores them
      But the device accepts a broadcast in mode 1 from "B"

    Scenario: 12
      Given the device is running
      When data with a label that the device never gave arrives from "A"
      Then what the device sends next has the type of an RERR

    Scenario: 13
      Given the device is set to change its TID, with a grace of three periods
      And it has had three different TIDs in a row
      When "A" sends a packet to the TID before its previous one
      Then the device ignores it
      But the device accepts a packet to its previous TID from "A"

    Scenario: 14
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And data on route 1 goes on to "B" with label 7
      When "B" sends an error for label 7 that ends within a further parameter
      Then the device reports nothing about route 1
      And data on route 1 goes on to "B" with label 7

    Scenario: 15
      Given the device is running
      When the device is asked to send a packet in mode 2
      And its data is encrypted under the key for that destination
      Then it sends it with 2 bytes of CRC or tag

    Scenario: 16
      Given the device is running
      And the device has forwarded a request from "A"
      When "A" starts 70 discoveries that nobody answers
      Then the device forwards a new request from "B", at the latest after twice its discovery time

    Scenario: 17
      Given the device is running with its factory defaults
      And the device has a ChaCha20 key for its broadcasts
      When the device is asked for a route
      Then its first uORP packet is in mode 2 or 5

    Scenario: 18
      Given the device is running
      When the device has spoken
      Then all that it has sent has 0 in the reserved bits of control byte 1

    Scenario: 19
      Given the device is running
      When the device is offered a packet that is one byte too long to send
      Then whatever it sends has a sound header

    Scenario: 20
      Given the device is running
      And the device has accepted a packet in mode 2 from "A"
      And the device has sent a packet in mode 2
      When "A" and the device agree on new keys
      Then the device accepts a packet in mode 2 from "A"
      When the device is asked to send a packet in mode 2
      Then it sends exactly that
      And its counter has moved by just what that packet used

    Scenario: 21
      Given the device is running
      When "A" broadcasts a request with no constraints
      Then the device forwards it with the same address and demands

    Scenario: 22
      Given the device owns an address
      When the device answers a request for the device's address with min hops 2 from "A"
      Then a hop count among its properties is 3

    Scenario: 23
      Given the device is set to change its TID, with no grace
      And its TID changes once the period is over
      When the device has forwarded a request from "A"
      Then none of that has its old TID as the source

    Scenario: 24
      Given the device is running
      When "A" sends a packet whose Length byte counts itself
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: 25
      Given the device is running
      When "A" sends a packet with a stray byte after it
      Then the device delivers it unchanged or not at all
      But the device accepts a packet from "B"

    Scenario: 26
      Given the device is running
      Then the device sends a packet of each layer-3 protocol when asked

    Scenario: 27
      Given the device is running
      Then the device declares a period for changing its TID

    Scenario: 28
      Given the device is set to change its TID three times as slowly
      Then its TID changes once the period is over

    Scenario: 29
      Given the device is running
      When the device is asked for a route
      And it broadcasts a request for that address
      And the search runs its course
      Then it has tried again, with a hop limit that started small and grew

    Scenario: 30
      Given the device is running
      And the link to "A" has cost 10 and bandwidth 100
      When "A" broadcasts a request with min cost 118
      Then the device forwards no cost above 127, nor one that has wrapped
      But the device forwards a request with min cost 100 from "A"

    Scenario: 31
      Given the device is running
      And the device has forwarded a request with min hops 5 from "A"
      When a route runs from "A" through the device to "B", whose label is 7
      And the talk returns to the first request
      Then the device forwards a copy with min hops 1 from "C"

    Scenario: 32
      Given the device and its neighbours are set to speak in mode 5
      When "A" broadcasts a request
      And the device has had time to react
      And "B" replies with label 7
      And the device has had time to react
      And "A" broadcasts a request for the device's address
      And the device has had time to react
      And data with a label that the device never gave arrives from "A"
      And the device has had time to react
      And the device is asked for a route
      And the device has had time to react
      And the device has sent a packet
      And the device has sent a broadcast
      Then no two of its packets start at the same counter

    Scenario: 33
      Given the device is running
      And "A" has the TID 16383
      When "A" broadcasts a packet with its TID written as "ff 7f"
      Then the device accepts it

    Scenario: 34
      Given the device is running
      And the device is asked for a route with min hops
      And it broadcasts a request for that address
      When the device tries again under a new id
      And "A" floods it back after 1 hop
      Then the device does not forward it
      But the device forwards a request from "A"

    Scenario: 35
      Given the device is running
      When the device is asked for a route with min cost
      And it broadcasts a request for that address
      Then the device has reported that there is no route

    Scenario: 36
      Given the device is running
      When data with a label that the device never gave arrives from "A"
      And the device reports an invalid label to "A"
      Then each of its errors has a label parameter

    Scenario: 37
      Given the device is running
      When "A" broadcasts a request with min hops 255
      Then the device does not forward it with fewer than 128 hops
      But the device forwards a request from "A"

    Scenario: 38
      Given the device is running
      And the device is asked for a route with bandwidth at least 20, min cost
      And it broadcasts a request for that address
      When the search runs its course
      Then each of its attempts has those constraints, in that order

    Scenario: 39
      Given the device is running
      And the device has accepted a packet in mode 5 from "A"
      When "A" sends a packet in mode 5 under the key for the other direction
      Then the device ignores it
      But the device accepts a packet in mode 5 from "A"

    Scenario: 40
      Given the device is running
      And the device has accepted a packet in mode 2 from "A"
      When "A" sends a broadcast in mode 2 under its sender's unicast key
      Then the device ignores it
      But the device accepts a broadcast in mode 2 from "A"

    Scenario: 41
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      And the search runs its course
      When the device is asked for the same route again
      Then any request that follows has an id that the device has not used before

    Scenario: 42
      Given the device is set to refuse plain packets
      Then the device accepts a packet in mode 1 from "A"

    Scenario: 43
      Given the device is running
      When the device is asked for a route with min hops, min cost, bandwidth at least 20
      Then the request starts with no hops, no cost and bandwidth to spare

    Scenario: 44
      Given the device is set to refuse CRC-only packets
      And the device has accepted a packet in mode 5 from "A"
      And "A" sends a packet in mode 1 for key exchange
      And the device is free to deliver them
      When "A" sends a packet in mode 1
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts a packet in mode 1 from "A"

    Scenario: 45
      Given the device is running
      Then the device forwards a request whose id has 32 bits from "A"
      And the device forwards a request for the same address whose id differs in bit 31 only from "A"

    Scenario: 46
      Given the device is running with its factory defaults
      When the device has a ChaCha20 key and is asked to send a packet in the mode of its choice
      Then it sends it in mode 2 or 5

    Scenario: 47
      Given the device owns an address
      When "A" broadcasts a request for the device's address
      Then what the device sends next has the type of an RREP

    Scenario: 48
      Given the device is running
      When "A" broadcasts a request
      Then what the device sends next has the type of an RREQ

    Scenario: 49
      Given the device is running
      When the device's TID is noted after each of 16 factory resets
      Then those TIDs look random

    Scenario: 50
      Given the device is set to change its TID
      And its TID changes once the period is over
      When the grace is nearly over
      Then the device accepts a packet to its previous TID from "A"

    Scenario: 51
      Given the device is running
      When "A" sends a packet whose source TID has six bytes
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: 52
      Given the device is running
      When "A" sends a packet to its TID plus 2^32
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: 53
      Given the device is running
      When "A" sends a packet in mode 2
      And the device delivers something
      Then the device accepts it

    Scenario: 54
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device has not given the first search up
      When the talk returns to the first search
      And "A" replies with label 7
      And the reply has not crossed with a further attempt
      Then the device reports a route through "A" with label 7

    Scenario: 55
      Given the device is running
      When "A" sends a packet that has lost its last byte
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: 56
      Given the device is running
      When "A" sends a broadcast with a third control byte of 0
      Then the device delivers it unchanged or not at all
      But the device accepts a broadcast from "B"

    Scenario: 57
      Given the device is running
      When "A" sends a broadcast with five control bytes
      Then the device delivers it unchanged or not at all
      But the device accepts a broadcast from "B"

    Scenario: 58
      Given the device owns an address
      When "A" broadcasts a request for an address that is one byte shorter
      Then the device sends no reply
      But the device answers a request for the device's address from "A"

    Scenario: 59
      Given the device owns an address
      When "A" broadcasts a request for an address that is one byte longer
      Then the device sends no reply
      But the device answers a request for the device's address from "A"

    Scenario: 60
      Given the device is running
      When a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "C", whose label is 7
      Then the device has given each route a label of its own

    Scenario: 61
      Given the device is running
      When "A" broadcasts a request that has message type 4 with hops 1 at most 9
      Then the device does not forward it
      But the device forwards a request with hops 2 at most 9 from "A"

    Scenario: 62
      Given the device is running
      And the device has forwarded a request from "A"
      When "B" replies to "C", within the device's hearing
      Then the device sends no reply
      But the device passes a reply from "D" on to "A"

    Scenario: 63
      Given the device is running
      And the device has accepted a packet in mode 5 from "A"
      And the device has accepted a packet in mode 5 from "A"
      When "A" sends a packet in mode 5 under a key that the device lacks
      Then the device accepts a packet in mode 5 from "A"

    Scenario: 64
      Given the device is running
      And "A" broadcasts a request that has its extension bits set
      When the device forwards a request for an address of 64 bytes with hops 1 at most 9, min cost 3, max bandwidth 90, bandwidth 90 at least 1 from "A"
      And the device has had time to react
      Then all that it has sent has 0 in the extension bit of each constraint

    Scenario: 65
      Given the device is running
      When "A" sends a packet in mode 1 with a bit flipped in its layer-3 number
      And "A" also sends a packet in mode 1 that ends after its header
      And "A" also sends a packet in mode 1 with each of several wrong checks
      Then the device ignores them
      But the device accepts a packet in mode 1 from "B"

    Scenario: 66
      Given the device is running with its factory defaults
      And the device is power-cycled
      When "A" sends a packet in mode 0
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts a packet in mode 0 from "A"

    Scenario: 67
      Given the device is running
      When the device has sent, 3 times over, a packet in mode 2 with 40 bytes of data
      And the device has sent, 3 times over, a broadcast in mode 2 with 40 bytes of data
      And the device has sent, 2 times over, a packet in mode 2 with 8 bytes of data
      And the device has sent a packet in mode 2 of the greatest length
      And the device has sent a packet in mode 2 with 40 bytes of data
      Then none of that data was sent in the clear
      And no keystream was used twice

    Scenario: 68
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      When "A" replies to a request that was never made
      Then the device reports no route yet
      But the device is asked for a route
      And it broadcasts a request for that address
      And "A" replies with label 7
      And the device reports a route through "A" with label 7
