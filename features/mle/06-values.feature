Feature: Values
  draft-kelsey-intarea-mesh-link-establishment-04, sections 6 to 6.7.

  @MLE-6-d1 @MUST
  Rule: Each TLV's value has the size and byte order of its type

    Scenario: The device's values are well formed
      When the device is prompted for every message that it declares
      Then every value has the format of its type

    Scenario: An MLE Frame Counter follows the counter in use
      When the device answers 80 Link Requests from "A"
      Then every value has the format of its type

  @MLE-6.3-d1 @SHOULD @with:link-timeout @with:advertisements
  Rule: A link lasts while its neighbour speaks within its Timeout, and ends when it does not

    Scenario: A long Timeout keeps a silent neighbour's link
      Given "A" has a link, with a Timeout that is longer than the device's own
      Then the device advertises I=1 for "A" until that Timeout has passed

    Scenario Outline: A Timeout <case>
      Given the device has room for 1 link
      And "A" has asked for a link with a Timeout of <seconds> s
      When 3 s pass
      Then the device advertises I for "A" as it answered

      Examples:
        | case                          | seconds    |
        | is not cut to its low bytes   | 65537      |
        | does not wrap in milliseconds | 4294968    |
        | is not signed                 | 4294967295 |

    Scenario: A new request brings a new Timeout, which outlasts a message without one
      Given "A" has a link
      When "A" has a link with a long Timeout
      And "A" sends an Advertisement with I=1 O=1
      Then the device advertises I=1 for "A" until that Timeout has passed

    Scenario Outline: The Timeout in a <accept> counts
      Given the device can be told to ask for a link
      And "A" has a link
      And the device has challenged "A"
      When "A" sends a <accept> with a long Timeout
      Then the device advertises I=1 for "A" until that Timeout has passed

      Examples:
        | accept                  |
        | Link Accept             |
        | Link Accept and Request |

    Scenario: Each neighbour has a Timeout of its own
      Given the device has room for 2 links
      And "A" has a link with a long Timeout
      When "B" has a link, with a Timeout of two advertisement intervals
      Then the device advertises I=1 for "A" until that Timeout has passed

    Scenario: A neighbour that outstays its Timeout loses its link
      Given "A" has a link, with a Timeout of two advertisement intervals
      When "A" stays silent until its link must have timed out
      Then the device advertises I=0 for "A"

    Scenario: Messages keep a link alive, and it stays lost after a silence
      Given "A" has a link
      When "A" advertises, with short pauses, for longer than the device's timeout
      Then the device advertises I=1 for "A"
      When "A" stays silent until its link must have timed out
      And "A" sends an Advertisement
      Then the device advertises I=0 for "A"

  @MLE-6.4-1 @MUST
  Rule: Each Challenge that the device sends has a new value

    Scenario: Requests to the same and to other neighbours have different Challenges
      When the device challenges "A" 12 times
      And the device challenges "B" 12 times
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
      When the device asks all nodes for a link
      And the device's multicast retransmission timeout passes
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
      When the device challenges "A" 24 times
      Then the Challenges look random

  @MLE-6.4-d2 @SHOULD
  Rule: An accept counts only if its Response is a Challenge that is open to its sender

    @with:advertisements
    Scenario Outline: A <accept> with <response> sets no state
      Given "A" has sent an Advertisement
      And the device has challenged "A"
      When "A" sends a <accept> with <response>
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

      Examples:
        | accept                  | response                    |
        | Link Accept             | a wrong first Response byte |
        | Link Accept             | a wrong last Response byte  |
        | Link Accept             | a shortened Response        |
        | Link Accept             | a lengthened Response       |
        | Link Accept             | an empty Response           |
        | Link Accept             | no Response                 |
        | Link Accept and Request | a wrong last Response byte  |

    @with:advertisements
    Scenario: Another neighbour's Challenge sets no state
      Given "A" has sent an Advertisement
      And "B" has sent an Advertisement
      And the device has challenged "B"
      When "A" sends a Link Accept with the Response that "B" owes
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    @with:advertisements
    Scenario: A stale Response sets no state
      Given the device has challenged "A"
      And "A" has sent a Link Accept
      And "A" has sent an Advertisement with I=0 O=0
      And the device has challenged "A"
      When "A" sends a Link Accept with a Response that it has used before
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    @with:advertisements
    Scenario: A Challenge that has been answered is closed
      Given the device has challenged "A"
      And "A" has sent a Link Accept
      And "A" has sent an Advertisement with I=0 O=0
      When "A" sends a Link Accept with a Response that it has used before
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    @with:retransmission
    Scenario: A wrong Response does not end the request
      Given the device retransmits a request that gets no answer
      And the device has challenged "A"
      When "A" sends a Link Accept with a wrong last Response byte
      Then the device retransmits its request to "A"

    @with:advertisements
    Scenario: An accept that nothing asked for sets no state
      Given "A" has sent an Advertisement
      When "A" sends a Link Accept with a Response of zeros
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    @with:advertisements
    Scenario: A wrong Response from a neighbour with a link sets no state
      Given "A" has a link
      And "A" has sent an Advertisement with I=0 O=1
      And the device has challenged "A"
      When "A" sends a Link Accept with a wrong last Response byte
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    @with:advertisements
    Scenario: A wrong Response to a multicast request sets no state
      Given the device can be told to ask for a link
      And "A" has sent an Advertisement
      And the device asks all nodes for a link
      When "A" sends a Link Accept with a wrong last Response byte
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

  @MLE-6.5-d1 @MUST
  Rule: A Response is a copy of the Challenge that it answers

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
