@informative
Feature: Application to 802.15.4
  draft-kelsey-intarea-mesh-link-establishment-04, section 9, which is not normative: its rules can warn, but never fail.

  @MLE-9-1 @SHOULD @with:link-security @needs:link-layer
  Rule: Link-secured data from a neighbour without a link is answered with Link Reject

    Scenario: A stranger's data is rejected
      Given the device has answered a Link Request from "B"
      When "A" sends data that the link layer has secured
      Then the device sends "A" a Link Reject

    Scenario: Data from a neighbour that has only been heard is rejected
      Given the device has answered a Link Request from "B"
      And "A" has sent an Advertisement
      When "A" sends data that the link layer has secured
      Then the device sends "A" a Link Reject

    Scenario: Data from a neighbour with a link is not rejected
      Given "A" has a link
      When "A" sends data that the link layer has secured
      Then the device sends "A" no Link Reject
      But "B" sends data that the link layer has secured
      And the device sends "B" a Link Reject

    @with:advertisements
    Scenario: The Receive State decides, and not the Transmit State
      Given "A" has a link
      And "A" has sent an Advertisement with I=0 O=1
      When "A" sends data that the link layer has secured
      Then the device sends "A" no Link Reject, unless it has ended their link
      But "B" sends data that the link layer has secured
      And the device sends "B" a Link Reject

    @with:link-timeout @with:advertisements
    Scenario: Data from a neighbour whose link has timed out is rejected
      Given "A" has a link that silence will end
      And the device has ended its link to "A", which has fallen silent
      When "A" sends data that the link layer has secured
      Then the device sends "A" a Link Reject

  @MLE-9-2 @SHOULD @needs:link-layer
  Rule: The link layer does not secure link messages or Advertisements

    Scenario: The device's messages are in the clear at the link layer, before and after a link is set up
      When the device is prompted for every message that it declares
      Then the device keeps to MLE-9-2

  @MLE-9-d1 @SHOULD
  Rule: A request for a link is answered with Link Accept, Link Accept and Request, or Link Reject

    Scenario Outline: A Link Request to <destination> is answered
      Then the device answers a Link Request from "A" to <destination>

      Examples:
        | destination |
        | the device  |
        | ff02::1     |

      @with:router
      Examples:
        | destination |
        | ff02::2     |

    Scenario: Requests from two neighbours at once are both answered
      When "A" sends a Link Request to ff02::1
      And "B" sends a Link Request to ff02::1
      Then the device answers each of them

    Scenario: A Link Accept and Request is answered
      Given the device can be told to ask for a link
      And the device has challenged "A"
      Then the device answers a Link Accept and Request from "A"

    @with:rejects-when-full
    Scenario: A full device still answers, and still accepts the neighbours that it has
      Given "B" has a link
      And the device has as many links as it declares
      Then the device answers a Link Request from "A"
      And "B" has a link

    Scenario: A request is answered though its sender's counter has leapt ahead
      Given the device has answered a Link Request from "A" with frame counter 10
      Then the device answers a Link Request from "A" with frame counter 3000000000

  @MLE-9-d2 @SHOULD
  Rule: Link messages give the sender's short address, mode and link-layer frame counter

    Scenario: An accept describes the device
      When "A" has a link
      Then the device keeps to MLE-9-d2

    Scenario: A request describes the device
      Given the device can be told to ask for a link
      When the device challenges "A"
      Then the device keeps to MLE-9-d2

  @MLE-9-d3 @SHOULD @with:advertisements
  Rule: Advertisements come periodically

    Scenario: Advertisements keep to the declared interval
      Given "A" has asked for a link
      Then the device advertises within its declared interval
      And the device advertises within its declared interval
