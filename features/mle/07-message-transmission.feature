Feature: Message transmission
  draft-kelsey-intarea-mesh-link-establishment-04, section 7.

  @MLE-7-1 @SHOULD
  Rule: Messages use MLE's UDP port

    Scenario: The device's messages use the port at both ends
      When the device is prompted for every message that it declares
      Then the device keeps to MLE-7-1

    @needs:configure
    Scenario: An answer does not follow its request to another port
      Given the device has answered a Link Request from "B"
      When "A" sends a Link Request with another source port
      And "A" waits for an answer
      Then the device keeps to MLE-7-1

  @MLE-7-2 @MUST
  Rule: Link messages and Advertisements have hop limit 255 and go to a link-local address, ff02::1 or ff02::2

    Scenario: Requests, answers and Advertisements stay on the link
      When the device is prompted for every message that it declares
      Then the device keeps to MLE-7-2

    @with:retransmission
    Scenario: Retransmissions stay on the link
      When the device's request to "A" gets no answer
      Then the device keeps to MLE-7-2

    @with:rejects-when-full
    Scenario: The answer of a full device stays on the link
      Given the device has as many links as it declares
      When the device answers a Link Request from "A"
      Then the device keeps to MLE-7-2

  @MLE-7-3 @SHOULD
  Rule: Outgoing messages are secured

    Scenario: The device secures all that it sends
      When the device is prompted for every message that it declares
      Then the device keeps to MLE-7-3

  @MLE-7-4 @MUST
  Rule: The answer to a multicast request waits for a random time of up to one second

    Scenario: Answers to a neighbour that has finished a handshake wait
      Given "A" has asked for a link
      When the device answers, at least 24 times over, a Link Request from "A" to ff02::1
      Then the answers' delays are random, and at most 1 s

    Scenario: Answers to a neighbour that answers no challenge wait
      When the device answers, at least 8 times over, a Link Request from "A" to ff02::1
      Then the answers' delays are random, and at most 1 s

    Scenario: Answers to strangers wait
      When the device answers, at least 8 times over, a Link Request from a new neighbour to ff02::1
      Then the answers' delays are random, and at most 1 s

    @with:router
    Scenario: Answers to a request to all routers wait
      When the device answers, at least 8 times over, a Link Request from "A" to ff02::2
      Then the answers' delays are random, and at most 1 s

    @with:rejects-when-full
    Scenario: The answers of a full device wait
      Given the device has as many links as it declares
      When the device answers, at least 8 times over, a Link Request from "A" to ff02::1
      Then the answers' delays are random, and at most 1 s

    @with:parameter-requests
    Scenario Outline: Answers to a Network Parameter Request in <command> wait
      Given "A" has asked for a link
      When the device answers, at least 8 times over, <command> from "A" to ff02::1 with a Network Parameter Request
      Then the answers' delays are random, and at most 1 s

      Examples:
        | command          |
        | a Link Request   |
        | an Advertisement |

    Scenario: An answer waits though another is waiting
      When the device answers "B", at least 8 times over, while its answer to "A" waits
      Then the answers' delays are random, and at most 1 s

  @MLE-7-d1 @MUST
  Rule: CCM authenticates both IP addresses and the auxiliary header, and secures the command and its TLVs
    Basis: section 7, paragraphs 2 and 3: securing a message is a recommendation, but a secured one authenticates exactly these three values and protects exactly the body.

    Scenario: The device's unicasts and multicasts authenticate
      Given the device uses MLE security
      When the device is prompted for every message that it declares
      Then the MLE key opens every secured message

  @MLE-7-d2 @MUST
  Rule: An Update to a link-local address has hop limit 255
    Basis: section 7, paragraph 1, sentence 3: an Update travels either like a link message, so with hop limit 255, or to the site-local group. Section 8, sentence 1 has every receiver drop any other.

    @with:parameter-requests
    Scenario: An answer to a request has the full hop limit
      Given "A" has asked for a link
      When the device answers a Link Request from "A" with a Network Parameter Request
      Then every Update to a link-local address has hop limit 255

    @with:sends-updates @needs:set-parameter
    Scenario: An announcement has the full hop limit, or a wider address
      Given "A" has asked for a link
      When the device announces a new parameter value with a delay of 500 ms
      Then every Update to a link-local address has hop limit 255

  @MLE-7-d3 @SHOULD @with:retransmission
  Rule: A request is retransmitted after a fixed, slightly random timeout, until it is answered or MRC is reached

    Scenario: Unicast requests are repeated after URT
      When the device's request to "A" gets no answer
      And the device's request to "B" gets no answer
      And the device's request to "C" gets no answer
      Then it is sent as often as MRC allows
      And each gap is 0.9 to 1.1 times the timeout
      And the gaps are not all alike
      And each transmission draws its own random factor
      And on a stepped clock, the gaps of 20 more such requests are lawful and fall on both sides of the timeout

    Scenario: A multicast request is repeated after MRT
      Given the device can be told to ask for a link
      When the device's request to all nodes gets no answer
      Then it is sent no more often than MRC allows
      And each gap is 0.9 to 1.1 times the timeout
      And the gaps are not all alike
      And on a stepped clock, the gaps of 30 more such requests are lawful and fall on both sides of the timeout

    @with:challenge-back
    Scenario: A Link Accept and Request is repeated like any other request
      When the device's Link Accept and Request to "A" gets no answer
      Then it is sent no more often than MRC allows
      And each gap is 0.9 to 1.1 times the timeout
      And the gaps are not all alike

    Scenario Outline: A <answer> ends the retransmissions
      Given the device retransmits a request that gets no answer
      And the device has challenged "A"
      When "A" sends a <answer>
      Then the device does not retransmit its request to "A"
      But the device challenges "B"
      And the device retransmits its request to "B"

      Examples:
        | answer      |
        | Link Accept |
        | Link Reject |

    Scenario: An accept ends the retransmissions of a multicast
      Given the device can be told to ask for a link
      And the device asks all nodes for a link
      When "A" sends a Link Accept
      Then the device does not retransmit its request to all nodes
      But the device challenges "B"
      And the device retransmits its request to "B"
