Feature: Link Quality
  draft-kelsey-intarea-mesh-link-establishment-04, section 6.8.

  @MLE-6.8-1 @SHOULD
  Rule: A message has at most one Link Quality TLV

    Scenario: The device's messages have one list at most
      When the device is prompted for every message that it declares
      Then no message has two Link Quality TLVs

    @with:advertisements
    Scenario: More neighbours than one TLV holds do not bring a second
      When 30 more neighbours advertise
      And the device advertises
      Then no message has two Link Quality TLVs

  @MLE-6.8-3 @SHOULD
  Rule: A neighbour that wrongly believes in a link is told that its I flag is 0

    Background:
      Given the device has answered a Link Request from "B"

    Scenario Outline: O=1 in a <kind> from a neighbour without a link is corrected
      When "A" sends an Advertisement <content>
      Then the device tells "A" that its I flag is 0

      Examples:
        | kind      | content                                      |
        | multicast | with I=0 O=1                                 |
        | unicast   | to the device with I=1 O=1 in a partial list |

    @with:unicast-link-quality
    Scenario: A correction by unicast has that neighbour's record alone
      When "A" sends an Advertisement with I=0 O=1
      Then the device sends "A" a unicast with its record alone, and I=0

    Scenario: A neighbour that has been heard before is corrected too
      Given "A" has sent an Advertisement
      When "A" sends an Advertisement with I=0 O=1
      Then the device tells "A" that its I flag is 0

    @with:unicast-link-quality @with:advertisements
    Scenario: A correction by unicast does not call itself complete
      Given "B" has a link
      And "B" has sent an Advertisement with I=1 O=1
      When "A" sends an Advertisement with I=0 O=1
      And the device sends "A" a Link Quality TLV
      Then no complete list leaves out a neighbour that has a link

  @MLE-6.8-d1 @MUST @with:advertisements
  Rule: A Link Quality TLV has whole records of the stated size, counts IDR in 32nds, and sets C only on a whole list
    Basis: section 6.8, the definitions of C, Size, Neighbor Data and Incoming IDR: records have addresses of the size given, 32 stands for no loss, and C claims that no router is missing.

    Scenario: The records parse when there are more neighbours than one TLV holds
      Given "A" has asked for a link
      When 30 more neighbours advertise
      And the device advertises
      Then the device keeps to MLE-6.8-d1

  @MLE-6.8-d2 @SHOULD @with:advertisements @with:counter-idr
  Rule: The Incoming IDR follows the share of a neighbour's messages that arrive

    Scenario: The fewer arrive, the higher the IDR
      Then the device advertises these states:
        | a neighbour that                                                | gets           |
        | has a link; sends 40 Advertisements, of which one in 1 arrives  | IDR 32 to 36   |
        | has a link; sends 80 Advertisements, of which one in 2 arrives  | IDR 48 to 80   |
        | has a link; sends 160 Advertisements, of which one in 4 arrives | IDR 96 to 160  |
        | has a link; sends 360 Advertisements, of which one in 9 arrives | IDR 160 to 255 |

  @MLE-6.8-d3 @SHOULD @with:advertisements @with:short-address
  Rule: A device finds its own record under any of its link-layer addresses

    Scenario: A list of short addresses sets and clears the Transmit State
      Then the device advertises these states:
        | a neighbour that                                                                                      | gets |
        | has a link; sends an Advertisement with I=0 O=1; sends an Advertisement with I=1 O=1 by short address | O=1  |
        | has a link in both directions; sends an Advertisement with a complete list of other short addresses   | O=0  |
