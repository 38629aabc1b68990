Feature: Destination and source TID
  The uMesh specification (iqyx/projects, umesh/spec.md), section "Destination and source TID".

  @UMESH-ADDR-1 @MUST
  Rule: Every packet names its sender's TID

    @needs:send
    Scenario Outline: The device's TID is in <packet>
      Given the device is running
      When the device is asked to send <packet>
      Then it sends exactly that

      Examples:
        | packet      |
        | a packet    |
        | a broadcast |

    @needs:send
    Scenario: A packet without data has it too
      Given the device is running
      And the device has sent a broadcast
      When the device is offered a packet with 0 bytes of data to send
      Then it sends exactly that or nothing

    @needs:send @needs:configure
    Scenario: Packets carry the new TID
      Given the device is set to change its TID, with no grace
      And its TID has changed
      When the device has sent a packet
      And the device has sent a broadcast
      Then none of that has its old TID as the source

    @needs:send @needs:configure
    Scenario Outline: Packets in mode <mode> carry the new TID
      Given the device is set to change its TID, with no grace
      And its TID has changed
      When the device has sent a packet in mode <mode>
      And the device has sent a broadcast in mode <mode>
      Then none of that has its old TID as the source

      Examples:
        | mode |
        | 0    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

    @with:uorp @needs:configure
    Scenario: Forwarded requests carry the new TID
      Given the device is set to change its TID, with no grace
      And its TID has changed
      When the device has forwarded a request from "A"
      Then none of that has its old TID as the source

    @with:uorp @needs:configure @needs:labelled-data
    Scenario: Replies and errors carry the new TID
      Given the device is set to change its TID, with no grace
      And its TID has changed
      When the device answers a request for the device's address from "A"
      And a route runs from "A" through the device to "B", whose label is 7
      And data with a label that the device never gave arrives from "A"
      And the device has had time to react
      Then none of that has its old TID as the source

    @with:uorp @needs:configure
    Scenario: What the device forwards names the device, not the originator
      Given the device is running
      When "A" broadcasts a request
      And the device has had time to react
      And "B" replies with label 7
      And the device has had time to react
      Then the device keeps to UMESH-ADDR-1

    @needs:configure
    Scenario Outline: Without a source TID, <packet> is ignored
      Given the device is running
      When "A" sends <packet> that ends before its source TID
      Then the device ignores it
      But the device accepts <packet> from "A"

      Examples:
        | packet                     |
        | a packet in mode 0         |
        | a broadcast for protocol 9 |

  @UMESH-ADDR-d1 @MUST @needs:configure
  Rule: A TID is written seven bits to a byte, the lowest first, with the top bit set in all bytes but the last
    Basis: section "Destination and source TID", paragraph 3, sentences 2 and 3, the figures and the last paragraph: a byte holds seven bits and a flag for more, the flagged byte has the low bits, and five bytes are the most.

    Scenario Outline: The bytes <bytes> are read as <tid>
      Given the device is running
      And "A" has the TID <tid>
      When "A" broadcasts a packet with its TID written as "<bytes>"
      Then the device accepts it

      Examples:
        | tid        | bytes          |
        | 1          | 01             |
        | 127        | 7f             |
        | 128        | 80 01          |
        | 16383      | ff 7f          |
        | 16384      | 80 80 01       |
        | 19088743   | e7 8a 8d 09    |
        | 4294967295 | ff ff ff ff 0f |

    Scenario Outline: The TID <tid> is written as <bytes>
      Given the device is running
      And "A" has the TID <tid>
      When the device is asked to send a packet
      Then its destination TID is written as "<bytes>"

      Examples:
        | tid        | bytes          |
        | 127        | 7f             |
        | 128        | 80 01          |
        | 16384      | 80 80 01       |
        | 2097152    | 80 80 80 01    |
        | 268435456  | 80 80 80 80 01 |
        | 4294967295 | ff ff ff ff 0f |

  @UMESH-ADDR-d2 @SHOULD
  Rule: A packet with a TID of more than five bytes or 32 bits is dropped

    Scenario Outline: A packet <flaw> is ignored
      Given the device is running
      When "A" sends a packet <flaw>
      Then the device ignores it
      But the device accepts a packet from "A"

      Examples:
        | flaw                            |
        | whose source TID is 2^32 + 1    |
        | whose source TID has six bytes  |
        | to its TID written in six bytes |

    Scenario Outline: A broadcast <flaw> is ignored
      Given the device is running
      When "A" sends a broadcast <flaw>
      Then the device ignores it
      But the device accepts a broadcast from "A"

      Examples:
        | flaw                           |
        | whose source TID is 2^32 + 1   |
        | whose source TID has six bytes |

  @UMESH-ADDR-d3 @MUST @needs:send
  Rule: A unicast has its receiver's TID before the sender's, and a broadcast has no destination TID
    Basis: section "Destination and source TID", paragraph 1, sentences 1 and 2: only a packet without the broadcast flag has a destination field, which names its receiver.

    Scenario: Each unicast names its own receiver
      Given the device is running
      When the device is asked to send "A" a packet
      Then it sends exactly that
      When the device is asked to send "B" a packet
      Then it sends exactly that

    Scenario: A broadcast after a unicast names no receiver
      Given the device is running
      And the device has sent a packet
      When the device is asked to send a broadcast
      Then it sends exactly that
