Feature: Values
  draft-kelsey-intarea-mesh-link-establishment-04, sections 6 to 6.7.

  @MLE-6-d1 @MUST
  Rule: Each TLV's value has the size and byte order of its type
    Basis: sections 6.1, 6.3, 6.4, 6.6, 6.7 and 6.9, sentence 1 of each: what the value holds, with its width and byte order where it is a number.

    Scenario: The device's values are well formed
      When the device is prompted for every message that it declares
      Then each TLV that the device has sent has its format:
        | TLV                      | type | bytes    |
        | Source Address           | 0    | 1 to 255 |
        | Timeout                  | 2    | 4        |
        | Challenge                | 3    | 1 to 255 |
        | Link-layer Frame Counter | 5    | 1 to 255 |
        | Network Parameter        | 7    | 5 to 255 |

    Scenario: An MLE Frame Counter follows the counter in use
      When the device answers 80 Link Requests from "A"
      Then the device keeps to MLE-6-d1

  @MLE-6.3-d1 @SHOULD @with:link-timeout @with:advertisements
  Rule: A link lasts while its neighbour speaks within its Timeout, and ends when it does not

    Scenario: Each link lasts as its own last Timeout says
      Then the device advertises these states:
        | a neighbour that                                                                                                               | gets |
        | has a link with a long Timeout; stays silent past the device's timeout                                                         | I=1  |
        | has a link; has a link with a long Timeout; sends an Advertisement with I=1 O=1; stays silent past the device's timeout        | I=1  |
        | has a link; is asked for a link; sends a Link Accept with a long Timeout; stays silent past the device's timeout               | I=1  |
        | has a link; is asked for a link; sends a Link Accept and Request with a long Timeout; stays silent past the device's timeout   | I=1  |
        | has a link with a long Timeout; another neighbour asks for a link with a short Timeout; stays silent past the device's timeout | I=1  |
        | has a link; keeps speaking past the device's timeout                                                                           | I=1  |
        | asks for a link with a short Timeout; stays silent past the device's timeout                                                   | I=0  |
        | has a link; stays silent past the device's timeout                                                                             | I=0  |
        | has a link; stays silent past the device's timeout; sends an Advertisement                                                     | I=0  |

    Scenario: A Timeout is not cut to its low bytes, does not wrap in milliseconds, and has no sign
      Then the device advertises these states:
        | a neighbour that                                                  | gets            |
        | asks for a link with a Timeout of 65537 s; is silent for 3 s      | I=1 if accepted |
        | asks for a link with a Timeout of 4294968 s; is silent for 3 s    | I=1 if accepted |
        | asks for a link with a Timeout of 4294967295 s; is silent for 3 s | I=1 if accepted |

  @MLE-6.4-1 @MUST
  Rule: Each Challenge that the device sends has a new value

    Scenario: Requests to the same and to other neighbours have different Challenges
      When the device challenges "A" 12 times
      And the device challenges "B" 12 times
      Then no Challenge comes twice

    Scenario: Challenges do not come round again
      When the device challenges "A" 520 times, or for 5 s on a real clock
      Then no Challenge comes twice

    @with:challenge-back
    Scenario: Each Link Accept and Request has a new Challenge
      When the device challenges "A" back 4 times
      Then no Challenge comes twice

    @with:retransmission
    Scenario: A retransmission has a new Challenge
      When the device's request to "A" gets no answer
      Then no Challenge comes twice

    @with:retransmission
    Scenario: A retransmitted multicast has a new Challenge
      Given the device can be told to ask for a link
      When the device's request to all nodes gets no answer
      Then no Challenge comes twice

    @needs:reboot
    Scenario: A reboot does not start the same Challenges again
      Given the device challenges "A" 3 times
      When the device reboots
      And the device challenges "A" 3 times
      Then no Challenge comes twice

  @MLE-6.4-d1 @SHOULD
  Rule: Challenges are chosen at random

    Scenario: One Challenge does not give away the next
      When the device challenges "A" 26 times
      Then the device keeps to MLE-6.4-d1

  @MLE-6.4-d2 @SHOULD
  Rule: An accept counts only if its Response is a Challenge that is open to its sender

    @with:advertisements
    Scenario: No other Response sets the Transmit State
      Then the device advertises these states:
        | a neighbour that                                                                                                                                                                  | gets | is the twin |
        | sends an Advertisement; is challenged; sends a Link Accept with a wrong first Response byte                                                                                       | O=0  |             |
        | sends an Advertisement; is challenged; sends a Link Accept with a wrong last Response byte                                                                                        | O=0  |             |
        | sends an Advertisement; is challenged; sends a Link Accept with a shortened Response                                                                                              | O=0  |             |
        | sends an Advertisement; is challenged; sends a Link Accept with a lengthened Response                                                                                             | O=0  |             |
        | sends an Advertisement; is challenged; sends a Link Accept with an empty Response                                                                                                 | O=0  |             |
        | sends an Advertisement; is challenged; sends a Link Accept with no Response                                                                                                       | O=0  |             |
        | sends an Advertisement; is challenged; sends a Link Accept and Request with a wrong last Response byte                                                                            | O=0  |             |
        | sends an Advertisement; sends a Link Accept with a Response of zeros                                                                                                              | O=0  |             |
        | sends an Advertisement; another neighbour is challenged; sends a Link Accept with the Response that another neighbour owes                                                        | O=0  |             |
        | sends an Advertisement; is challenged; sends a Link Accept; sends an Advertisement with I=0 O=0; sends a Link Accept with a Response that it has used before                      | O=0  |             |
        | sends an Advertisement; is challenged; sends a Link Accept; sends an Advertisement with I=0 O=0; is asked for a link; sends a Link Accept with a Response that it has used before | O=0  |             |
        | has a link; sends an Advertisement with I=0 O=1; is challenged; sends a Link Accept with a wrong last Response byte                                                               | O=0  |             |
        | sends an Advertisement; hears a multicast request; sends a Link Accept with the Response to the multicast and a wrong last Response byte                                          | O=0  |             |
        | sends an Advertisement; is challenged; sends a Link Accept                                                                                                                        | O=1  | yes         |

    @with:retransmission
    Scenario: A wrong Response does not end the request
      Given the device retransmits a request that gets no answer
      And the device has challenged "A"
      When "A" sends a Link Accept with a wrong last Response byte
      Then the device retransmits its request to "A"

  @MLE-6.4-d3 @SHOULD
  Rule: An answer to an open request counts, though the device has another request open

    Scenario: The answer to a multicast is taken while a unicast request is open
      Given the device can be told to ask for a link
      And the device has room for 2 links
      And the device asks all nodes for a link
      And the device has challenged "B", unless it is busy
      Then the device answers a Link Accept and Request from "A"

  @MLE-6.5-d1 @MUST
  Rule: A Response is a copy of the Challenge that it answers
    Basis: section 6.5, its one sentence, and section 6.4, paragraph 2, sentence 2: the neighbour proves that it is there by returning the very bytes of the Challenge.

    Scenario Outline: A request <kind> gets its Challenge back
      Given "A" has a link
      When the device answers a Link Request from "A" <content>
      Then the answer carries a copy of the Challenge

      Examples:
        | kind                         | content                     |
        | from a neighbour with a link | to the device               |
        | to all nodes                 | to ff02::1                  |
        | with zero bytes              | with zeros in its Challenge |

    Scenario: A stranger's request gets its Challenge back
      When the device answers a Link Request from "A"
      Then the answer carries a copy of the Challenge

    Scenario Outline: A Challenge of <length> bytes is copied whole, or ignored
      Given the device has answered a Link Request from "A"
      When "A" sends a Link Request with a Challenge of <length> bytes
      Then any answer carries a copy of the Challenge

      Examples:
        | length |
        | 4      |
        | 16     |
        | 40     |

    Scenario: Answers that wait at the same time keep their own Responses
      When "A" sends a Link Request to ff02::1
      And "B" sends a Link Request to ff02::1
      Then each answer carries a copy of its own request's Challenge

    Scenario: The Challenge in a Link Accept and Request comes back
      Given the device can be told to ask for a link
      And the device has challenged "A"
      When the device answers a Link Accept and Request from "A"
      Then the answer carries a copy of the Challenge

    Scenario: A long Challenge is kept whole while its answer waits, or ignored
      Given the device has answered a Link Request from "A"
      When "A" sends a Link Request to ff02::1 with a Challenge of 40 bytes
      Then any answer carries a copy of the Challenge

    Scenario: A long Challenge in a Link Accept and Request is copied whole, or ignored
      Given the device can be told to ask for a link
      And the device has challenged "A"
      When "A" sends a Link Accept and Request with a Challenge of 40 bytes
      Then any answer carries a copy of the Challenge
