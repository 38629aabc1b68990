Feature: Overview
  draft-kelsey-intarea-mesh-link-establishment-04, section 3.

  @MLE-3-d1 @MUST @with:advertisements
  Rule: A neighbour's Receive State is false until the device accepts its link request

    Scenario Outline: A neighbour that has only been heard has no link, though it reports <flags>
      When "A" sends an Advertisement with <flags>
      Then the device advertises I=0 for "A"

      Examples:
        | flags   |
        | I=1 O=0 |
        | I=1 O=1 |

    Scenario: An accepted request sets the state for that neighbour alone
      Given "B" has sent an Advertisement
      When "A" has a link
      Then the device advertises I=1 for "A"
      And the device advertises I=0 for "B"

    Scenario: An accept without a request does not set it
      Given the device can be told to ask for a link
      And the device has challenged "A"
      When "A" sends a Link Accept
      Then the device advertises I=0 for "A"

    Scenario: The request in a Link Accept and Request sets it if the device accepts
      Given the device can be told to ask for a link
      And the device has challenged "A"
      When the device answers a Link Accept and Request from "A"
      Then the device advertises I for "A" as it answered

    @with:rejects-when-full
    Scenario: A request that finds the table full sets it only if the device accepts
      Given the device has as many links as it declares
      When "A" has asked for a link
      Then the device advertises I for "A" as it answered

    Scenario: An accept of a multicast request does not set it
      Given the device can be told to ask for a link
      And the device asks all nodes for a link
      When "A" sends a Link Accept
      Then the device advertises I=0 for "A"

    Scenario: A newcomer does not inherit it from a neighbour that has left
      Given "A" has a link
      And "A" has sent a Link Reject
      When "B" sends an Advertisement
      Then the device advertises I=0 for "B"

    Scenario: Another neighbour's Link Reject leaves it alone
      Given "A" has a link
      When "B" sends a Link Reject
      Then the device advertises I=1 for "A"

    Scenario: It is true for every link of a full device
      Given the device has room for 2 links
      And the device has as many links as it declares
      Then no complete list leaves out a neighbour that has a link

  @MLE-3-d2 @MUST @with:advertisements
  Rule: A neighbour's Transmit State is false until an accept comes from it

    Scenario: A request alone does not set it
      When the device answers a Link Request from "A"
      Then the device advertises O=0 for "A"

    Scenario: A request from a neighbour that has finished a handshake does not set it
      Given "A" has a link
      And "A" has sent an Advertisement with I=0 O=1
      And the device advertises O=0 for "A"
      When the device answers a Link Request from "A"
      Then the device advertises O=0 for "A"

    Scenario: The device's own request does not set it
      Given "A" has sent an Advertisement
      When the device challenges "A"
      Then the device advertises O=0 for "A"

    Scenario: A Link Reject does not set it
      Given "A" has sent an Advertisement
      And the device has challenged "A"
      When "A" sends a Link Reject
      Then the device advertises O=0 for "A"

    Scenario: A Link Accept sets it for that neighbour alone
      Given "A" has sent an Advertisement
      And "B" has sent an Advertisement
      And the device has challenged "A"
      When "A" sends a Link Accept
      Then the device advertises O=1 for "A"
      And the device advertises O=0 for "B"

    Scenario: A Link Accept and Request sets it
      Given the device can be told to ask for a link
      And the device has challenged "A"
      When "A" sends a Link Accept and Request
      Then the device advertises O=1 for "A"

    Scenario: An accept of a multicast request sets it
      Given the device can be told to ask for a link
      And "A" has sent an Advertisement
      And the device asks all nodes for a link
      When "A" sends a Link Accept
      Then the device advertises O=1 for "A"

    @with:challenge-back
    Scenario: The accept that ends a three-way handshake sets it
      Given the device challenges "A" back 1 time
      When "A" sends a Link Accept
      Then the device advertises O=1 for "A"

    Scenario: A newcomer does not inherit it from a neighbour that has left
      Given the device has challenged "A"
      And "A" has sent a Link Accept
      And "A" has sent a Link Reject
      When "B" sends an Advertisement
      Then the device advertises O=0 for "B"

  @MLE-3-d3 @MUST @with:advertisements
  Rule: An Advertisement sets the Transmit State to the Receive State that it reports

    Scenario Outline: An Advertisement <kind> leaves the state at <state>
      Given "A" has a link in both directions
      When "A" sends an Advertisement <content>
      Then the device advertises O=<state> for "A"

      Examples:
        | kind                        | content                                                  | state |
        | with I=0                    | with I=0 O=1                                             | 0     |
        | with I=0 in a unicast       | to the device with I=0 O=1 in a partial list             | 0     |
        | with O=0                    | with I=1 O=0                                             | 1     |
        | that is complete without it | with a complete list that omits the device               | 0     |
        | that is complete and empty  | with a complete list of nobody                           | 0     |
        | that is partial without it  | with a partial list that omits the device                | 1     |
        | that is a complete unicast  | to the device with a complete list that omits the device | 0     |
        | with I=0 after 12 others    | with I=0 O=1 at the end of a long list                   | 0     |

      @with:router
      Examples:
        | kind           | content                 | state |
        | to all routers | to ff02::2 with I=0 O=1 | 0     |

    Scenario: An Advertisement with I=1 sets the state
      Given "A" has a link
      And "A" has sent an Advertisement with I=0 O=1
      When "A" sends an Advertisement with I=1 O=1
      Then the device advertises O=1 for "A"

    Scenario Outline: Another neighbour's <message> leaves the state alone
      Given "A" has a link in both directions
      When "B" sends <content>
      Then the device advertises O=1 for "A"

      Examples:
        | message       | content                       |
        | Advertisement | an Advertisement with I=0 O=0 |
        | Link Reject   | a Link Reject                 |

  @MLE-3-d4 @MUST @needs:link-layer
  Rule: Link configuration stays within one hop

    Scenario: A request from a global address draws no link message to that address
      Given the device has answered a Link Request from "B"
      When "A" sends a Link Request with a global source address
      Then any answer goes to a link-local address
