Feature: Security Considerations
  draft-kelsey-intarea-mesh-link-establishment-04, section 12.

  @MLE-12-1 @MUST @declared
  Rule: What is learnt from a message that may be a replay is used with care

  @MLE-12-2 @SHOULD
  Rule: An unsecured message changes nothing that secured messages have established

    Background:
      Given the device uses MLE security

    @with:advertisements
    Scenario: An unsecured message neither clears the Transmit State nor ends a link
      Then a message with no security leaves these states:
        | a neighbour that              | then                                                              | gets    | its twin gets |
        | has a link in both directions | sends an Advertisement with a complete list that omits the device | O=1     | O=0           |
        | has a link in both directions | sends a Link Reject                                               | I=1 O=1 |               |

    Scenario: An unsecured request does not lower the stored counter
      Given "A" has a link with frame counter 20
      And "A" sends a Link Request with its last frame counter
      And the device does not answer it
      And "A" has sent a Link Request with an MLE Frame Counter of 0 and no security
      And 1 s passes
      When "A" sends a Link Request with frame counter 10
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: An unsecured request does not raise the stored counter
      Given "A" has a link with frame counter 20
      When "A" sends a Link Request with an MLE Frame Counter of 1000 and no security
      And 2 s pass
      Then the device answers a Link Request from "A" with frame counter 30

    @with:updates
    Scenario: An unsecured Update does not replace a secured one's value
      Given "A" has asked for a link
      And the device has applied an Update from "A"
      When "A" sends an Update with no security
      Then the device does not apply it
      But the device applies an Update from "A"
