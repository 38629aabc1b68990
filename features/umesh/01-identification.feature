Feature: Node identification
  The uMesh specification (iqyx/projects, umesh/spec.md), section "Node identification".

  @UMESH-TID-1 @MUST
  Rule: A node draws its TID at random each time that it powers up

    @needs:reboot
    Scenario: Power cycles give random TIDs
      Given the device is running
      When the device's TID is noted after each of 16 power cycles
      Then those TIDs look random

    @needs:reset
    Scenario: Factory resets give random TIDs
      Given the device is running
      When the device's TID is noted after each of 16 factory resets
      Then those TIDs look random

    @needs:reboot @needs:configure
    Scenario: A TID that it changed to does not outlast the power
      Given the device is set to change its TID
      And its TID has changed
      When the device's TID is noted after each of 16 power cycles
      Then those TIDs look random

  @UMESH-TID-2 @SHOULD @needs:configure
  Rule: A node takes a fresh TID after a time that can be configured

    Scenario: The device can be set to change its TID
      Then the device can be set to change its TID

    Scenario: The declared period is honoured, time after time
      Given the device is set to change its TID
      Then its TID changes once the period is over
      And its TID changes once the period is over
      And its TID changes once the period is over

    Scenario: A longer period is honoured
      Given the device is set to change its TID three times as slowly
      Then its TID changes once the period is over

    Scenario: Traffic does not put the change off
      Given the device is set to change its TID
      Then it draws a TID on time, although "A" keeps sending it packets

    Scenario: A later TID does not follow from the earlier ones
      Given the device is set to change its TID
      When the device's TID is noted in each of 16 periods
      Then those TIDs look random

  @UMESH-ACCEPT-d1 @MUST
  Rule: A packet with the broadcast flag is accepted
    Basis: section "Node identification", paragraph 3, item 1: the broadcast flag is one of the three grounds for taking a packet.

    Scenario: Broadcasts from two neighbours are accepted
      Given the device is running
      Then the device accepts a broadcast from "A"
      And the device accepts a broadcast from "B"

  @UMESH-ACCEPT-d2 @MUST
  Rule: A unicast is accepted by the node that has its destination TID, and by no other
    Basis: section "Node identification", paragraph 3, sentence 1 and item 2: a unicast gets in on the node's present TID, and nothing gets in without one of the grounds.

    Scenario: A packet to the device's TID is accepted
      Given the device is running
      Then the device accepts a packet from "A"

    Scenario Outline: A packet <destination> is ignored
      Given the device is running
      When "A" sends a packet <destination>
      Then the device ignores it
      But the device accepts a packet from "A"

      Examples:
        | destination                    |
        | to its TID with bit 0 flipped  |
        | to its TID with bit 8 flipped  |
        | to its TID with bit 16 flipped |
        | to its TID with bit 31 flipped |
        | to TID 0                       |
        | to its TID plus 2^32           |
        | to TID 2^32 - 1                |

    @with:uorp
    Scenario: A reply that is meant for another node is not passed on
      Given the device is running
      And the device has forwarded a request from "A"
      When "B" sends a reply with label 7, sent to another node
      Then the device sends no reply
      But the device passes a reply from "D" on to "A"

    @with:uorp
    Scenario: A request that is meant for another node is not forwarded
      Given the device is running
      When "A" sends a route request to its TID with bit 0 flipped
      Then the device ignores it
      But the device accepts a route request from "A"

  @UMESH-ACCEPT-d3 @MUST @needs:configure
  Rule: After a change of TID, the previous one is accepted for the configured grace and no longer
    Basis: section "Node identification", paragraph 3, item 3: the TID before the present one counts too, for a set time and no longer.

    Scenario: Both TIDs are accepted as soon as the TID has changed
      Given the device is set to change its TID, with a grace of three periods
      And its TID has changed
      Then the device accepts a packet to its previous TID from "A"
      And the device accepts a packet from "A"

    Scenario: No packet to either TID ends the grace early
      Given the device is set to change its TID, with a grace of three periods
      And its TID has changed
      And the device has accepted a packet to its previous TID from "A"
      And the device has accepted a packet from "A"
      Then the device accepts a packet to its previous TID from "B"

    Scenario: The previous TID is accepted until the grace ends
      Given the device is set to change its TID
      And its TID has changed
      When the grace is nearly over
      Then the device accepts a packet to its previous TID from "A"

    Scenario: The previous TID is ignored after the grace
      Given the device is set to change its TID
      And its TID has changed
      When the grace is just over
      And "A" sends a packet to its previous TID
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: The grace does not return when a 16-bit count of milliseconds wraps
      Given the device is set to change its TID every 100 s, with a grace of 2 s
      And its TID has changed
      When 65546 ms pass
      And "A" sends a packet to its previous TID
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: A longer grace is honoured
      Given the device is set to change its TID, with twice the period and twice the grace
      And its TID has changed
      When the grace is nearly over
      Then the device accepts a packet to its previous TID from "A"

    Scenario: A longer grace ends too
      Given the device is set to change its TID, with twice the period and twice the grace
      And its TID has changed
      When the grace is just over
      And "A" sends a packet to its previous TID
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: A grace of 0 is none
      Given the device is set to change its TID, with no grace
      And its TID has changed
      When the grace is just over
      And "A" sends a packet of each protocol to its previous TID
      Then the device ignores them
      But the device accepts a packet from "A"

    Scenario: Using the previous TID does not prolong the grace
      Given the device is set to change its TID
      And its TID has changed
      And the grace is nearly over
      And the device has accepted a packet to its previous TID from "A"
      When the grace is just over
      And "A" sends a packet to its previous TID
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: The second change has a whole grace of its own
      Given the device is set to change its TID
      And its TID has changed
      And its TID has changed
      When the grace is nearly over
      Then the device accepts a packet to its previous TID from "A"

    Scenario: The second grace ends too
      Given the device is set to change its TID
      And its TID has changed
      And its TID has changed
      When the grace is just over
      And "A" sends a packet to its previous TID
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: Only the last TID has a grace
      Given the device is set to change its TID, with a grace of three periods
      And it has had three different TIDs in a row
      When "A" sends a packet to the TID before its previous one
      Then the device ignores it
      But the device accepts a packet to its previous TID from "A"

    Scenario: Before the first change there is no previous TID
      Given the device is set to change its TID, with a grace of three periods
      When "A" sends a packet to TID 0
      Then the device ignores it
      But the device accepts a packet from "A"

    Scenario: The grace lets no stranger's packet in
      Given the device is set to change its TID, with a grace of three periods
      And its TID has changed
      When "A" sends a packet to its TID with bit 30 flipped
      And "A" also sends a packet to its previous TID with bit 31 flipped
      Then the device ignores them
      But the device accepts a packet to its previous TID from "A"

  @UMESH-ACCEPT-d4 @MUST @needs:configure
  Rule: The rules of acceptance are the same in every mode and for every layer-3 protocol
    Basis: section "Node identification", paragraph 3, sentence 1: the three grounds speak of any packet, and except no mode or protocol.

    Scenario Outline: In mode <mode>, broadcasts and the device's own packets are accepted
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      And the device has accepted a packet in mode <mode> from "A"
      Then the device accepts a packet of each protocol in mode <mode> from "A"
      And the device accepts a broadcast of each protocol in mode <mode> from "A"

      Examples:
        | mode |
        | 0    |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, packets for another node are ignored
      Given the device is running
      When "A" sends a packet of each protocol in mode <mode> to its TID with bit 0 flipped
      And "A" also sends a packet in mode <mode> with 0 bytes of data to its TID with bit 31 flipped
      And "A" also sends a packet in mode <mode> to TID 0
      Then the device ignores them
      But the device accepts a packet in mode <mode> from "B"

      Examples:
        | mode |
        | 0    |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, the previous TID is accepted within the grace
      Given the device is set to change its TID, with a grace of three periods
      And the device has accepted a packet in mode <mode> from "A"
      When its TID has changed
      Then the device accepts a packet in mode <mode> to its previous TID from "B"

      Examples:
        | mode |
        | 0    |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, the previous TID is ignored after the grace
      Given the device is set to change its TID, with no grace
      And its TID has changed
      When the grace is just over
      And "A" sends a packet in mode <mode> to its previous TID
      Then the device ignores it
      But the device accepts a packet in mode <mode> from "B"

      Examples:
        | mode |
        | 0    |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

    @with:uorp
    Scenario: A reply to the previous TID is passed on within the grace
      Given the device is set to change its TID, with a grace of three periods
      And its TID has changed
      And the device has accepted a packet to its previous TID from "B"
      And a route runs from "A" through the device to "B", whose label is 7
      And the device has forwarded a request from "A"
      When "B" sends a reply with label 7, sent to the device's previous TID
      Then the device sends a reply to "A"

    @with:uorp
    Scenario: A reply to the previous TID is ignored after the grace
      Given the device is set to change its TID, with no grace
      And its TID has changed
      And the grace is just over
      And the device has forwarded a request from "A"
      When "B" sends a reply with label 7, sent to the device's previous TID
      Then the device sends no reply
      But a route runs from "C" through the device to "D", whose label is 7

    @with:uorp @needs:labelled-data
    Scenario: An error that is meant for another node ends no route
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And route 1 carries data
      When "B" sends a route error of type 1 with label 7, sent to another node
      Then the device reports nothing about route 1
      And route 1 carries data
