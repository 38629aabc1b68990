Feature: Encryption and authentication modes
  The uMesh specification (iqyx/projects, umesh/spec.md), section "Encryption and authentication modes".

  @UMESH-ENC-1 @SHOULD @needs:configure
  Rule: A node can be set to refuse packets that have neither a CRC nor a tag

    @with:mode0
    Scenario Outline: With the option set, <packet> is ignored
      Given the device is set to refuse plain packets
      When "A" sends <packet>
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts <packet> from "A"

      Examples:
        | packet                |
        | a packet in mode 0    |
        | a broadcast in mode 0 |

      @with:uorp
      Examples:
        | packet                    |
        | a route request in mode 0 |

    @with:mode0 @with:mode1
    Scenario: The option leaves packets with a CRC alone
      Given the device is set to refuse plain packets
      Then the device accepts a packet in mode 1 from "A"

  @UMESH-ENC-2 @SHOULD @needs:configure
  Rule: A node can be set to refuse packets that have only a CRC, except for key exchange

    Scenario Outline: With the option set, <packet> is ignored
      Given the device is set to refuse CRC-only packets
      When "A" sends <packet>
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts <packet> from "A"

      Examples:
        | packet                |
        | a packet in mode 1    |
        | a broadcast in mode 1 |
        | a packet in mode 4    |

      @with:uorp
      Examples:
        | packet                    |
        | a route request in mode 1 |

    Scenario Outline: With the option set, <packet> still gets in
      Given the device is running
      And the device has accepted <packet> from "A"
      When the device is started again, set to refuse CRC-only packets
      Then the device accepts <packet> from "A"

      Examples:
        | packet                                 |
        | a packet in mode 1 for key exchange    |
        | a broadcast in mode 1 for key exchange |
        | a packet in mode 4 for key exchange    |
        | a packet in mode 5                     |

  @UMESH-ENC-d1 @MUST @needs:send
  Rule: A packet ends in a CRC or tag of the size that its mode's number stands for

    Scenario Outline: Mode <mode> adds <size> bytes
      Given the device is running
      When the device is asked to send a packet in mode <mode>
      Then it sends it with <size> bytes of CRC or tag

      Examples:
        | mode | size |
        | 0    | 0    |
        | 1    | 2    |
        | 4    | 4    |

    Scenario Outline: Mode <mode> has a tag of <size> bytes after the ciphertext
      Given the device is running
      When the device is asked to send a packet in mode <mode>
      And its data is encrypted under the key for that destination
      Then it sends it with <size> bytes of CRC or tag

      Examples:
        | mode | size |
        | 2    | 2    |
        | 5    | 4    |

  @UMESH-ENC-d2 @MUST @with:mode1
  Rule: Mode 1 ends in the CCITT CRC-16 of the header and the data

    Scenario: A sound packet is accepted
      Given the device is running
      Then the device accepts a broadcast in mode 1 from "A"

    @needs:send
    Scenario: The device's CRC is right
      Given the device is running
      When the device is asked to send a packet in mode 1 with 40 bytes of data
      Then it sends exactly that

  @UMESH-ENC-d3 @INFO @with:mode4
  Rule: Mode 4 ends in zlib's CRC-32 of the header and the data, high byte first

    Scenario: A sound packet is accepted
      Given the device is running
      Then the device accepts a broadcast in mode 4 from "A"

    @needs:send
    Scenario: The device's CRC is the suite's
      Given the device is running
      When the device is asked to send a packet in mode 4
      Then it sends exactly that

  @UMESH-ENC-d4 @INFO @needs:install-key
  Rule: Modes 3 and 6 have a 2-byte counter, data under AES in counter mode, and an HMAC of all before it

    Scenario Outline: Packets in mode <mode> go both ways
      Given the device is running
      Then the device accepts a packet in mode <mode> with 40 bytes of data from "A"
      And the device accepts a packet in mode <mode> with 0 bytes of data from "A"
      When the device has sent a packet in mode <mode> with 70 bytes of data
      And the device is asked to send a packet in mode <mode> with 17 bytes of data
      Then it sends exactly that

      Examples:
        | mode |
        | 3    |
        | 6    |

  @UMESH-ENC-d5 @MUST
  Rule: Mode 7 is reserved, so no packet is sent or accepted in it

    Scenario Outline: A packet in mode 7 that is laid out as in mode <mode> is ignored
      Given the device is running
      When "A" sends a broadcast in mode <mode> in the reserved mode
      Then the device ignores it
      But the device accepts a broadcast in mode <mode> from "A"

      Examples:
        | mode |
        | 0    |
        | 1    |
        | 5    |
        | 6    |

  @UMESH-ENC-d6 @MUST
  Rule: A packet whose CRC or tag is wrong or missing is neither delivered nor forwarded

    Scenario Outline: A packet in mode <mode> <damage> is ignored
      Given the device is running
      When "A" sends a broadcast in mode <mode> <damage>
      Then the device ignores it
      But the device accepts a broadcast in mode <mode> from "B"

      Examples:
        | mode | damage                                     |
        | 1    | with a bit flipped in its data             |
        | 1    | with a bit flipped in its first check byte |
        | 1    | with a bit flipped in its last check byte  |
        | 2    | with a bit flipped in its data             |
        | 2    | with a bit flipped in its first check byte |
        | 2    | with a bit flipped in its last check byte  |
        | 3    | with a bit flipped in its data             |
        | 3    | with a bit flipped in its first check byte |
        | 3    | with a bit flipped in its last check byte  |
        | 4    | with a bit flipped in its data             |
        | 4    | with a bit flipped in its first check byte |
        | 4    | with a bit flipped in its last check byte  |
        | 5    | with a bit flipped in its data             |
        | 5    | with a bit flipped in its first check byte |
        | 5    | with a bit flipped in its last check byte  |
        | 6    | with a bit flipped in its data             |
        | 6    | with a bit flipped in its first check byte |
        | 6    | with a bit flipped in its last check byte  |

    @needs:configure
    Scenario Outline: A unicast in mode <mode> <damage> is ignored
      Given the device is running
      When "A" sends a packet in mode <mode> <damage>
      Then the device ignores it
      But the device accepts a packet in mode <mode> from "B"

      Examples:
        | mode | damage                                   |
        | 1    | with a bit flipped in its layer-3 number |
        | 1    | that ends after its header               |
        | 2    | with a bit flipped in its layer-3 number |
        | 2    | that ends after its header               |
        | 3    | with a bit flipped in its layer-3 number |
        | 3    | that ends after its header               |
        | 4    | with a bit flipped in its layer-3 number |
        | 4    | that ends after its header               |
        | 5    | with a bit flipped in its layer-3 number |
        | 5    | that ends after its header               |
        | 6    | with a bit flipped in its layer-3 number |
        | 6    | that ends after its header               |

    @with:uorp
    Scenario Outline: A damaged route request in mode <mode> is not forwarded
      Given the device is running
      When "A" sends a route request in mode <mode> with a bit flipped in its last check byte
      Then the device ignores it
      But the device accepts a route request in mode <mode> from "B"

      Examples:
        | mode |
        | 1    |
        | 4    |
        | 5    |
        | 6    |

  @UMESH-ENC-d7 @MUST @needs:install-key
  Rule: A packet that is dropped leaves the receiver's counter as it was

    Scenario Outline: In mode <mode>, a packet <damage> does not cost the next one
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      And the device has accepted a packet in mode <mode> from "A"
      When "A" sends a packet in mode <mode> <damage>
      Then the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode | damage                                    |
        | 2    | with a bit flipped in its last check byte |
        | 3    | with a bit flipped in its last check byte |
        | 5    | with a bit flipped in its data            |
        | 5    | that has lost its last byte               |
        | 5    | with a stray byte after it                |
        | 5    | under a key that the device lacks         |
        | 5    | to its TID with bit 0 flipped             |
        | 6    | with a bit flipped in its data            |

  @UMESH-ENC-d8 @MUST @needs:install-key
  Rule: Each neighbour has keys of its own, and a packet under any other key is dropped

    Scenario Outline: In mode <mode>, a packet <key> is ignored
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      When "A" sends a packet in mode <mode> <key>
      Then the device ignores it
      But the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode | key                               |
        | 2    | under the key of "B"              |
        | 3    | under the key of "B"              |
        | 5    | under the key of "B"              |
        | 6    | under the key of "B"              |
        | 5    | under its sender's broadcast key  |
        | 5    | under a key that the device lacks |

    Scenario Outline: In mode <mode>, a neighbour without a key is ignored
      Given the device is running
      When "A" sends a packet in mode <mode> although the device has no key for it
      Then the device ignores it
      But the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode |
        | 2    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, two neighbours take turns
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      And the device has accepted a packet in mode <mode> from "A"
      Then the device accepts a packet in mode <mode> from "B"
      And the device accepts a broadcast in mode <mode> from "A"
      And the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, each destination gets its own key
      Given the device is running
      And the device is asked to send "A" a packet in mode <mode>
      And its data is encrypted under the key for that destination
      When the device is asked to send "B" a packet in mode <mode>
      Then its data is encrypted under the key for that destination
      When the device is asked to send a broadcast in mode <mode>
      Then its data is encrypted under the key for that destination
      When the device is asked to send "A" a packet in mode <mode>
      Then its data is encrypted under the key for that destination

      Examples:
        | mode |
        | 2    |
        | 5    |

  @UMESH-ENC-d9 @INFO @needs:install-key
  Rule: An authenticated packet is accepted once only

    Scenario Outline: A replay in mode <mode> is ignored
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      When "A" sends the same bytes again
      Then the device ignores it
      But the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

  @UMESH-ENC-d10 @INFO @needs:install-key @with:mode5
  Rule: Keys and counters outlast a change of TID at either end

    Scenario: The device changes its TID
      Given the device is set to change its TID
      And the device has accepted a packet in mode 5 from "A"
      And the device has sent a packet in mode 5
      When its TID changes once the period is over
      Then the device accepts a packet in mode 5 from "A"
      When the device is asked to send a packet in mode 5
      Then it sends exactly that

    @needs:neighbour-renamed
    Scenario: A neighbour changes its TID
      Given the device is running
      And the device has accepted a packet in mode 5 from "A"
      And the device has sent a packet in mode 5
      When "A" takes a new TID, and the device is told
      Then the device accepts a packet in mode 5 from "A"
      When the device is asked to send a packet in mode 5
      Then it sends exactly that
