Feature: Overview
  draft-kelsey-intarea-mesh-link-establishment-04, section 3.

  @MLE-3-d1 @MUST @with:advertisements
  Rule: A neighbour's Receive State is false until the device accepts its link request
    Basis: section 3, the first two sentences after the list of the two states, with section 6.8's definition of the I flag: the state starts false, accepting a request makes it true, and the flag reports it. The states are advisory for sending, but their reports are not.

    Scenario: Only an accepted request sets it, and for its sender alone
      Then the device advertises these states:
        | a neighbour that                                                                            | gets            |
        | sends an Advertisement with I=1 O=0                                                         | I=0             |
        | sends an Advertisement with I=1 O=1                                                         | I=0             |
        | has a link                                                                                  | I=1             |
        | another neighbour has a link; sends an Advertisement                                        | I=0             |
        | is asked for a link; sends a Link Accept                                                    | I=0             |
        | is asked for a link; gets an answer to a Link Accept and Request; finishes any handshake    | I=1 if accepted |
        | hears a multicast request; sends a Link Accept with the Response to the multicast           | I=0             |
        | another neighbour has a link; another neighbour sends a Link Reject; sends an Advertisement | I=0             |
        | has a link; another neighbour sends a Link Reject                                           | I=1             |

    Scenario: It is true for every link of a full device
      Given the device has room for 2 links
      And the device has as many links as it declares
      Then no complete list leaves out a neighbour that has a link

    @with:rejects-when-full
    Scenario: A request that finds the table full sets it only if the device accepts
      Given the device has as many links as it declares
      When "A" has asked for a link
      Then the device advertises I for "A" as it answered

  @MLE-3-d2 @MUST @with:advertisements
  Rule: A neighbour's Transmit State is false until an accept comes from it
    Basis: section 3, the first and third sentences after the list of the two states, with section 6.8's definition of the O flag: the state starts false, a received accept makes it true, and the flag reports it.

    Scenario: Only an accept sets it, and for its sender alone
      Then the device advertises these states:
        | a neighbour that                                                                                          | gets | with           |
        | gets an answer to a Link Request                                                                          | O=0  |                |
        | has a link; sends an Advertisement with I=0 O=1; gets an answer to a Link Request                         | O=0  |                |
        | sends an Advertisement; is challenged                                                                     | O=0  |                |
        | sends an Advertisement; is challenged; sends a Link Reject                                                | O=0  |                |
        | sends an Advertisement; is challenged; sends a Link Accept                                                | O=1  |                |
        | sends an Advertisement; another neighbour is challenged; another neighbour sends a Link Accept            | O=0  |                |
        | is asked for a link; sends a Link Accept and Request                                                      | O=1  |                |
        | sends an Advertisement; hears a multicast request; sends a Link Accept with the Response to the multicast | O=1  |                |
        | has a link                                                                                                | O=1  | challenge-back |
        | another neighbour has a link; another neighbour sends a Link Reject; sends an Advertisement               | O=0  |                |

    Scenario: A list in a link message says the same as an Advertisement
      When the device answers a Link Request from "A"
      Then the device has not broken MLE-3-d2

  @MLE-3-d3 @MUST @with:advertisements
  Rule: An Advertisement sets the Transmit State to the Receive State that it reports
    Basis: section 3, the fourth sentence after the list of the two states: a received Advertisement overwrites the state with what it tells, by a record or by leaving the node out.

    Scenario: Each kind of list sets it, clears it or leaves it
      Then the device advertises these states:
        | a neighbour that                                                                                               | gets | with   |
        | has a link; sends an Advertisement with I=0 O=1; sends an Advertisement with I=1 O=1                           | O=1  |        |
        | has a link in both directions; sends an Advertisement with I=0 O=1                                             | O=0  |        |
        | has a link in both directions; sends an Advertisement to the device with I=0 O=1 in a partial list             | O=0  |        |
        | has a link in both directions; sends an Advertisement to ff02::2 with I=0 O=1                                  | O=0  | router |
        | has a link in both directions; sends an Advertisement with I=0 O=1 as record 25 of 25 in a partial list        | O=0  |        |
        | has a link in both directions; sends an Advertisement with I=1 O=0                                             | O=1  |        |
        | has a link in both directions; sends an Advertisement with a complete list that omits the device               | O=0  |        |
        | has a link in both directions; sends an Advertisement with a complete list of nobody                           | O=0  |        |
        | has a link in both directions; sends an Advertisement to the device with a complete list that omits the device | O=0  |        |
        | has a link in both directions; sends an Advertisement with a partial list that omits the device                | O=1  |        |
        | has a link in both directions; another neighbour sends an Advertisement with I=0 O=0                           | O=1  |        |
        | has a link in both directions; another neighbour sends a Link Reject                                           | O=1  |        |

  @MLE-3-d4 @MUST @needs:link-layer
  Rule: Link configuration stays within one hop
    Basis: section 7, paragraph 1, sentence 2: link configuration goes only to a link-local address or to one of two link-local groups, whoever has asked.

    Scenario: A request from a global address draws no link message to that address
      Given the device has answered a Link Request from "B"
      When "A" sends a Link Request with a global source address
      Then any answer goes to a link-local address
