Feature: Security Formats
  draft-kelsey-intarea-mesh-link-establishment-04, section 4.

  @MLE-4-1 @MUST
  Rule: The outgoing frame counter never gives CCM the same nonce twice under one key

    Background:
      Given the device uses MLE security

    Scenario: The counter rises past its lowest byte
      When the device answers 260 Link Requests from "A"
      Then no frame counter comes twice, and each answer's is above the last

    Scenario: All neighbours share one counter
      When the device answers 2 Link Requests from "A"
      And the device answers 2 Link Requests from "B"
      Then no frame counter comes twice, and each answer's is above the last

    Scenario: Every kind of message takes a counter of its own
      When the device answers 2 Link Requests from "A"
      And the device is prompted for every message that it declares
      Then no frame counter comes twice, and each answer's is above the last

    @with:rejects-when-full
    Scenario: The answers of a full device take new counters
      Given the device has as many links as it declares
      When the device answers 2 Link Requests from "A"
      Then no frame counter comes twice, and each answer's is above the last

    @with:retransmission
    Scenario: A retransmission takes a new counter
      When the device's request to "B" gets no answer
      And the device answers 2 Link Requests from "A"
      Then no frame counter comes twice, and each answer's is above the last

    @needs:reboot
    Scenario Outline: The counter survives a reboot after <count> messages, and another reboot
      Given the device answers <count> Link Requests from "A"
      When the device reboots
      And the device answers 3 Link Requests from "A"
      And the device reboots
      And the device answers 3 Link Requests from "A"
      Then no frame counter comes twice, and each answer's is above the last

      Examples:
        | count |
        | 1     |
        | 140   |

    @needs:set-counter
    Scenario Outline: The counter carries into <bit>
      Given the device answers 2 Link Requests from "A"
      When the device's frame counter is moved up to <counter>
      And the device answers 6 Link Requests from "A"
      Then no frame counter comes twice, and each answer's is above the last

      Examples:
        | bit    | counter    |
        | bit 16 | 65533      |
        | bit 24 | 16777213   |
        | bit 31 | 2147483645 |

    @needs:set-counter
    Scenario: The counter does not wrap
      Given the device answers 2 Link Requests from "A"
      When the device's frame counter is moved up to 4294967293
      And "A" sends 5 Link Requests, answered or not
      Then no frame counter comes twice, and each answer's is above the last

    @needs:set-counter @needs:reboot
    Scenario: A reboot near the end does not wrap the counter
      Given the device answers 2 Link Requests from "A"
      When the device's frame counter is moved up to 4294967290
      And "A" sends 2 Link Requests, answered or not
      And the device reboots
      And "A" sends 2 Link Requests, answered or not
      Then no frame counter comes twice, and each answer's is above the last

    @needs:set-counter
    Scenario: No kind of message wraps the counter
      Given the device answers 6 Link Requests from "A"
      When the device's frame counter is moved up to 4294967293
      And the device is prompted for every message that it declares
      And the device is prompted for every message that it declares
      Then no frame counter comes twice, and each answer's is above the last

    @needs:set-counter @needs:reboot
    Scenario: A reboot does not revive a counter that has run out
      Given the device answers 2 Link Requests from "A"
      When the device's frame counter is moved up to 4294967293
      And "A" sends 4 Link Requests, answered or not
      And the device reboots
      And "A" sends 2 Link Requests, answered or not
      Then no frame counter comes twice, and each answer's is above the last

    @needs:reboot @with:advertisements
    Scenario: The counters of Advertisements survive a reboot
      Given the device answers 1 Link Request from "A"
      And the device advertises
      When the device reboots
      And the device answers 3 Link Requests from "A"
      Then no frame counter comes twice, and each answer's is above the last

    @needs:reboot @with:sends-updates @needs:set-parameter
    Scenario: The counter of an Update survives a reboot
      Given the device answers 1 Link Request from "A"
      And the device announces a new parameter value with a delay of 500 ms
      When the device reboots
      And the device answers 3 Link Requests from "A"
      Then no frame counter comes twice, and each answer's is above the last

    @with:updates @needs:configure
    Scenario: New network parameters do not restart the counter
      Given the device answers 3 Link Requests from "A"
      And "A" has sent an Update with every parameter
      And 2 s pass
      When "A" sends 3 Link Requests, answered or not
      Then no frame counter comes twice, and each answer's is above the last

  @MLE-4-2 @MUST
  Rule: No other layer uses MLE's key

    Background:
      Given the device uses MLE security

    @needs:key-check
    Scenario: The other layers' keys differ from the MLE key, before and after a link is set up
      Given the device has answered a Link Request from "A"
      Then no other layer of the device has the MLE key
      When "A" has asked for a link
      Then no other layer of the device has the MLE key

    @needs:reboot @needs:key-check
    Scenario: They still differ after a reboot
      Given "A" has asked for a link
      When the device reboots
      And the device answers a Link Request from "A"
      Then no other layer of the device has the MLE key

    @needs:key-check
    Scenario: They still differ when MLE has a new key
      Given the device's key can be changed
      When the device is given a new key
      And the device answers a Link Request from "A"
      Then no other layer of the device has the MLE key

    @with:link-security
    Scenario: The link layer refuses a frame that is secured with the MLE key
      Given the link layer's key can be tried only from the air
      And "A" has a link
      When "A" sends a Link Request in a frame that is secured with the MLE key
      Then the device does not accept it
      But the device answers a Link Request from "A"

  @MLE-4-d1 @MUST
  Rule: A message is suite 0 with an auxiliary header and a MIC, or suite 255 with neither
    Basis: section 4, paragraph 2, sentences 1 to 4, and the figure: the first byte names the suite, and there are just two layouts.

    Scenario: The device's messages have a defined suite
      When the device is prompted for every message that it declares
      Then the device keeps to MLE-4-d1
