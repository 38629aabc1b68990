Feature: Command Format
  draft-kelsey-intarea-mesh-link-establishment-04, section 5.

  @MLE-5-d1 @MUST
  Rule: A message is one command type and then whole TLVs, with no padding
    Basis: section 5, sentence 1, and section 6, sentence 2: the body is one command byte and TLVs, and nothing pads or aligns them.

    Scenario: The device's messages parse to their last byte
      When the device is prompted for every message that it declares
      Then the device keeps to MLE-5-d1

  @MLE-5-d2 @SHOULD
  Rule: TLVs are read in any order and number

    Scenario Outline: A request with <content> is answered
      Given the device has answered a Link Request from "A"
      When "A" sends a Link Request with <content>
      Then the answer carries a copy of the Challenge

      Examples:
        | content                   |
        | its TLVs in reverse order |
        | a second Source Address   |
        | a Timeout of 240 s        |

  @MLE-5-d3 @SHOULD
  Rule: An unassigned command type is not taken for a Link Request

    Scenario Outline: Command type <type> is not accepted
      When "A" sends a Link Request with command type <type>
      Then the device does not accept it
      But the device answers a Link Request from "A"

      Examples:
        | type |
        | 128  |
        | 255  |
