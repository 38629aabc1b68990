Feature: Scenarios that between them use every word of the released steps

  @KEPT-MLE-1 @MUST
  Rule: Each word of a released step keeps its meaning

    Scenario: 1
      Given "A" has asked for a link
      When the device answers, at least 8 times over, an Advertisement from "A" to ff02::1 with a Network Parameter Request
      Then the answers' delays are random, and at most 1 s

    Scenario: 2
      Given the device uses MLE security
      When the device answers 2 Link Requests from "A"
      And the device is prompted for every message that it declares
      Then no frame counter comes twice, and each answer's is above the last

    Scenario: 3
      Given "A" has a link, with a Timeout of two advertisement intervals
      When "A" stays silent until its link must have timed out
      Then the device advertises I=0 for "A"

    Scenario: 4
      Given the device can be told to ask for a link
      When the device's request to all nodes gets no answer
      Then it is sent no more often than MRC allows
      And each gap is 0.9 to 1.1 times the timeout
      And the gaps are not all alike

    Scenario: 5
      Given "A" has asked for a link
      When "A" sends an Update with a new PAN ID and a delay of 2000 ms
      And "A" sends an Update with a new Beacon Payload and a delay of 500 ms
      Then each value takes effect when its delay has passed

    Scenario: 6
      Given "A" has a link
      And the device advertises I=1 for "A"
      When "A" sends nothing but Advertisements with a wrong last MIC byte, for longer than its link lasts
      Then the link to "A" has ended, if silence ends it

    Scenario: 7
      Given the device has room for 2 links
      And the device has as many links as it declares
      Then no complete list leaves out a neighbour that has a link

    Scenario: 8
      Given the device has answered a Link Request from "A"
      When "A" sends a Link Request with its TLVs in reverse order
      Then the answer carries a copy of the Challenge

    Scenario: 9
      Given "A" has asked for a link
      When "A" sends an Update to each link-local address with a global source address and hop limit 254
      Then the device does not apply it
      But the device applies an Update from "A"

    Scenario: 10
      When the device asks "A" for the network parameters
      Then every TLV has the type that the draft gives it
      And its request is a Network Parameter Request TLV

    Scenario: 11
      Given "A" has asked for a link
      When 30 more neighbours advertise
      And the device advertises
      Then every Link Quality TLV has whole records and possible IDRs

    Scenario: 12
      When the device is prompted for every message that it declares
      And the device is tried for the features that it does not declare
      Then every message has one of the two security formats

    Scenario: 13
      Given "A" has a link in both directions
      When "A" sends an Advertisement with a complete list of other short addresses
      Then the device advertises O=0 for "A"

    Scenario: 14
      Given the device uses MLE security
      Given "A" has asked for a link
      And the device has stopped retransmitting to "A"
      When the first message from "A" is replayed
      Then the device does not answer it
      And replays of the first message from "A" do not each bring a new challenge
      But the device answers a Link Request from "A"

    Scenario: 15
      Given the device challenges "A" back 1 time
      When "A" sends a Link Accept
      Then the device advertises O=1 for "A"

    Scenario: 16
      Given "A" has asked for a link
      When the device announces a new parameter value with a delay of 500 ms
      Then every Update holds only Network Parameter TLVs

    Scenario: 17
      Given the device has answered a Link Request from "B"
      When "A" sends data that the link layer has secured
      Then the device sends "A" a Link Reject

    Scenario: 18
      Given "A" has asked for a link
      Then the device applies 70 Updates from "A", one after another

    Scenario: 19
      When "A" has a link
      Then the device's accept describes its end of the link

    Scenario: 20
      Given the device has answered a Link Request from "A"
      When "A" sends a Link Request with a second Source Address
      Then the answer carries a copy of the Challenge

    Scenario: 21
      Given the device has answered a Link Request from "B"
      When "A" sends an Advertisement to the device with I=1 O=1 in a partial list
      Then the device tells "A" that its I flag is 0

    Scenario: 22
      Given the device has answered a Link Request from "B"
      When "A" sends an Advertisement with I=0 O=1
      Then the device sends "A" a unicast with its record alone, and I=0

    Scenario: 23
      Given "A" has a link
      When "A" sends 40 Advertisements, of which one in 1 arrives
      Then the device advertises an IDR from 32 to 36 for "A"

    Scenario: 24
      When "A" sends a Link Request with the same error in two MIC bytes
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: 25
      Given the device can be told to ask for a link
      When the device asks all nodes for a link
      And the device's multicast retransmission timeout passes
      Then no Challenge comes twice

    Scenario: 26
      When the device challenges "A" 24 times
      Then the Challenges look random

    Scenario: 27
      Given the device retransmits a request that gets no answer
      And the device has challenged "A"
      When "A" sends a Link Accept with a wrong last Response byte
      Then the device retransmits its request to "A"

    Scenario: 28
      Given "A" has asked for a link
      And the device has applied an Update from "A"
      When "A" sends an Update to the site group
      Then the device applies it

    Scenario: 29
      When the device is prompted for every message that it declares
      Then every message goes from MLE's port to MLE's port

    Scenario: 30
      When the device is prompted for every message that it declares
      Then every link message and Advertisement has hop limit 255 and a one-hop destination

    Scenario: 31
      When the device answers "B", at least 8 times over, while its answer to "A" waits
      Then the answers' delays are random, and at most 1 s

    Scenario: 32
      When the device is prompted for every message that it declares
      Then the link layer secures no link message or Advertisement

    Scenario: 33
      Given "A" has asked for a link
      Then the device advertises within its declared interval
      And the device advertises within its declared interval
      And the device advertises within its declared interval

    Scenario: 34
      When the device's request to "A" gets no answer
      And the device's request to "B" gets no answer
      And the device's request to "C" gets no answer
      Then it is sent as often as MRC allows
      And each gap is 0.9 to 1.1 times the timeout
      And the gaps are not all alike
      And each transmission draws its own random factor

    Scenario: 35
      Given the device uses MLE security
      Given "A" has asked for a link with frame counter 20
      When "A" sends a Link Request with an MLE Frame Counter of 1000 and no security
      And 2 s pass
      Then the device answers a Link Request from "A" with frame counter 30

    Scenario: 36
      Given "A" has asked for a link
      When "A" sends an Update with a new Permit Joining
      Then the device applies it

    Scenario: 37
      Given the device uses MLE security
      When the device is prompted for every message that it declares
      Then the MLE key opens every secured message

    Scenario: 38
      When "A" sends a Link Request with an altered body
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: 39
      When "A" sends a Link Request with its MIC cut off
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: 40
      Given the device uses MLE security
      Given the device answers 2 Link Requests from "A"
      When the device's frame counter is moved up to 4294967290
      And "A" sends 2 Link Requests, answered or not
      And the device reboots
      And "A" sends 2 Link Requests, answered or not
      Then no frame counter comes twice, and each answer's is above the last

    Scenario: 41
      When the device is prompted for every message that it declares
      Then every message is a command type and whole TLVs

    Scenario: 42
      When the device is prompted for every message that it declares
      Then every value has the format of its type

    Scenario: 43
      Given "A" has a link
      And "A" has sent an Advertisement with I=0 O=1
      When "A" sends data that the link layer has secured
      Then the device sends "A" no Link Reject, unless it has ended their link
      But "B" sends data that the link layer has secured
      And the device sends "B" a Link Reject

    Scenario: 44
      Given "A" has a link in both directions
      When "A" sends an Advertisement with a complete list that omits the device
      Then the device advertises O=0 for "A"

    Scenario: 45
      Given "A" has a link in both directions
      When "A" sends an Advertisement with a complete list of nobody
      Then the device advertises O=0 for "A"

    Scenario: 46
      Given "A" has a link in both directions
      When "A" sends an Advertisement with I=0 O=1 at the end of a long list
      Then the device advertises O=0 for "A"

    Scenario: 47
      Given the device has answered a Link Request from "B"
      When "A" sends a Link Request with a global source address
      Then any answer goes to a link-local address

    Scenario: 48
      Given the device has challenged "A"
      And "A" has sent a Link Accept
      And "A" has sent an Advertisement with I=0 O=0
      When "A" sends a Link Accept with a Response that it has used before
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    Scenario: 49
      Given "A" has a link
      When the device answers a Link Request from "A" with zeros in its Challenge
      Then the answer carries a copy of the Challenge

    Scenario: 50
      Given "A" has asked for a link
      When "A" sends an Update with a new Channel
      Then the device applies it

    Scenario: 51
      Given "A" has asked for a link
      When "A" sends an Update with every parameter and delays 400 ms apart
      Then each value takes effect when its delay has passed

    Scenario: 52
      When "A" sends a Link Request to each address with security level 0
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: 53
      When "A" sends a Link Request with a wrong middle MIC byte
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: 54
      When "A" sends a Link Request to each address with security suite 1
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: 55
      When "A" sends a Link Request to ff02::1
      And "B" sends a Link Request to ff02::1
      Then the device answers each of them

    Scenario: 56
      Given the device has as many links as it declares
      Then the device answers a Link Request from "A"
      And the device accepts another request from its first neighbour

    Scenario: 57
      Given "A" has a link
      And "A" has sent an Advertisement with I=0 O=1
      When "A" sends an Advertisement with I=1 O=1 by short address
      Then the device advertises O=1 for "A"

    Scenario: 58
      Given "A" has asked for a link
      When "A" sends an Update with a delay of 16777216 ms
      Then the device does not apply it at once
      But the device applies an Update from "A"

    Scenario: 59
      Given "A" has asked for a link
      When "A" sends an Update with a Mode TLV
      Then the device does not apply it
      But the device applies an Update from "A"

    Scenario: 60
      Given "A" has asked for a link
      When "A" sends an Update with an unassigned TLV
      Then the device does not apply it
      But the device applies an Update from "A"

    Scenario: 61
      Given "A" has a link
      When "A" sends a Link Request with link-layer security and hop limit 254
      Then the device does not accept it
      But the device answers a Link Request from "A"

    Scenario: 62
      Given "A" has a link
      When "A" advertises, with short pauses, for longer than the device's timeout
      Then the device advertises I=1 for "A"
      When "A" stays silent until its link must have timed out
      And "A" sends an Advertisement
      Then the device advertises I=0 for "A"

    Scenario: 63
      Given the device retransmits a request that gets no answer
      And the device has challenged "A"
      When "A" sends a Link Accept
      Then the device does not retransmit its request to "A"
      But the device challenges "B"
      And the device retransmits its request to "B"

    Scenario: 64
      Given "A" has sent an Advertisement
      And the device has challenged "A"
      When "A" sends a Link Accept with a shortened Response
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    Scenario: 65
      Given "A" has sent an Advertisement
      And the device has challenged "A"
      When "A" sends a Link Accept with a lengthened Response
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    Scenario: 66
      Given "A" has sent an Advertisement
      And the device has challenged "A"
      When "A" sends a Link Accept with an empty Response
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    Scenario: 67
      Given "A" has sent an Advertisement
      And "B" has sent an Advertisement
      And the device has challenged "B"
      When "A" sends a Link Accept with the Response that "B" owes
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    Scenario: 68
      Given the device uses MLE security
      Given the device has answered a Link Request from "A" with frame counter 18
      And the device has challenged "A"
      And "A" has sent a Link Accept with frame counter 20 and an MLE Frame Counter of 17
      When "A" sends a Link Request with frame counter 18
      Then the device does not accept it
      And if the device took the accept, it does not answer a Link Request from "A" with frame counter 20
      But the device answers a Link Request from "A"
