Feature: L2 packet structure
  The uMesh specification (iqyx/projects, umesh/spec.md), section "L2 packet structure".

  @UMESH-L2-1 @SHOULD
  Rule: The two reserved bits of the first control byte are sent as 0

    Scenario: A broadcast has them clear
      Given the device is running
      When the device has spoken
      Then all that it has sent has 0 in the reserved bits of control byte 1

    @needs:send
    Scenario: Unicasts have them clear, whatever the device has received
      Given the device is running
      And "A" sends a packet with its reserved bits set
      When the device has sent a packet
      And the device has sent a packet with 7 bytes of data
      And the device has sent a packet for protocol 13
      Then all that it has sent has 0 in the reserved bits of control byte 1

  @UMESH-L2-2 @SHOULD @needs:send
  Rule: The four reserved bits of the second control byte are sent as 0

    Scenario Outline: They are clear in <packet>
      Given the device is running
      And "A" sends a packet with its reserved bits set
      When the device has sent <packet>
      Then all that it has sent has 0 in the reserved bits of control byte 2

      Examples:
        | packet                     |
        | a packet for protocol 15   |
        | a broadcast for protocol 6 |
        | a packet in mode 4         |
        | a packet in mode 5         |
        | a packet in mode 6         |

  @UMESH-L2-d1 @MUST @needs:configure
  Rule: The Length byte counts the bytes after it, and a packet has neither fewer nor more
    Basis: section "L2 packet structure", paragraph 2, sentences 1 to 3: one byte gives the size of header, data and check, and its least value is 2.

    Scenario: The device's own Length byte is right
      Given the device is running
      When the device is asked to send a packet
      Then it sends exactly that

    Scenario: The Length byte does not wrap
      Given the device is running
      When the device is offered a packet that is one byte too long to send
      Then whatever it sends has a sound header

    Scenario Outline: The device ignores <packet> <flaw>
      Given the device is running
      When "A" sends <packet> <flaw>
      Then the device ignores it
      But the device accepts <packet> from "A"

      Examples:
        | packet             | flaw                            |
        | a packet           | whose Length byte counts itself |
        | a packet           | that has lost its last byte     |
        | a packet in mode 0 | that has lost its last byte     |

      @with:uorp
      Examples:
        | packet          | flaw                        |
        | a route request | that has lost its last byte |

    Scenario Outline: A stray byte after <packet> is no part of it
      Given the device is running
      When "A" sends <packet> with a stray byte after it
      Then the device delivers it unchanged or not at all
      But the device accepts <packet> from "B"

      Examples:
        | packet             |
        | a packet           |
        | a packet in mode 0 |

    Scenario Outline: The Length byte does not wrap in mode <mode> either
      Given the device is running
      When the device is offered a packet in mode <mode> that is one byte too long to send
      Then whatever it sends has a sound header

      Examples:
        | mode |
        | 0    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

  @UMESH-L2-d2 @MUST
  Rule: The control field runs on while its extension bit is set, and the second byte has the high bits of the layer-3 number
    Basis: section "L2 packet structure", paragraph 3, sentences 2 and 3, and the two figures: the top bit of a control byte announces another, and the second has two more bits of the protocol number.

    @needs:configure
    Scenario: Every layer-3 number is read
      Given the device is running
      Then the device accepts a packet of each protocol from "A"

    @needs:send
    Scenario: Every layer-3 number is written
      Given the device is running
      Then the device sends a packet of each layer-3 protocol when asked

    Scenario: A second byte is read even where one would do
      Given the device is running
      Then the device accepts a broadcast with a second control byte of 0 from "A"

    @needs:configure
    Scenario Outline: After <long>, the absent second byte of <short> reads as 0
      Given the device is running
      When "A" sends <long>
      Then the device accepts <short> from "B"

      Examples:
        | long                     | short              |
        | a packet in mode 4       | a packet in mode 1 |
        | a packet in mode 5       | a packet in mode 0 |
        | a packet in mode 6       | a packet in mode 1 |
        | a packet for protocol 13 | a packet           |

    @needs:configure
    Scenario Outline: A packet <oddity> is read rightly or dropped
      Given the device is running
      When "A" sends a broadcast <oddity>
      Then the device delivers it unchanged or not at all
      But the device accepts a broadcast from "B"

      Examples:
        | oddity                                         |
        | with a third control byte of 0                 |
        | with its reserved bits set                     |
        | for protocol 13 with a third control byte of 0 |
        | with five control bytes                        |

  @UMESH-L2-d3 @MUST @needs:configure
  Rule: A packet carries any amount of data, from none to what its Length byte allows
    Basis: section "L2 packet structure", paragraph 2, sentence 4, and the table of fields: the data has any size, and may be absent.

    Scenario Outline: The device accepts <packet>
      Given the device is running
      Then the device accepts <packet> from "A"

      Examples:
        | packet                                     |
        | a packet with 0 bytes of data              |
        | a broadcast in mode 0 with 0 bytes of data |
        | a packet with 1 byte of data               |
        | a packet of the greatest length            |

    Scenario Outline: The device sends <packet>
      Given the device is running
      When the device is asked to send <packet>
      Then it sends exactly that

      Examples:
        | packet                          |
        | a packet with 1 byte of data    |
        | a packet of the greatest length |

    Scenario Outline: In mode <mode>, the shortest and the longest packet are accepted
      Given the device is running
      And the device has accepted a packet in mode <mode> with 75 bytes of data from "A"
      Then the device accepts a packet in mode <mode> with 0 bytes of data from "B"
      And the device accepts a packet in mode <mode> of the greatest length from "C"

      Examples:
        | mode |
        | 0    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |
