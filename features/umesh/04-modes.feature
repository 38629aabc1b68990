Feature: Encryption and authentication modes
  The uMesh specification (iqyx/projects, umesh/spec.md), section "Encryption and authentication modes".

  @UMESH-ENC-1 @SHOULD @needs:configure
  Rule: A node can be set to refuse packets that have neither a CRC nor a tag

    @with:mode0
    Scenario: The device has the option
      Then the device can be set to refuse plain packets

    @with:mode0
    Scenario Outline: With the option set, <packet> is ignored
      Given the device is set to refuse plain packets
      When "A" sends <packet>
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts <packet> from "A"

      Examples:
        | packet                                 |
        | a packet of each protocol in mode 0    |
        | a broadcast of each protocol in mode 0 |

      @with:uorp
      Examples:
        | packet                    |
        | a route request in mode 0 |

    @with:mode0 @with:mode1
    Scenario: The option leaves packets with a CRC alone
      Given the device is set to refuse plain packets
      Then the device accepts a packet in mode 1 from "A"

    @with:mode0 @with:mode5
    Scenario: A neighbour that has keys gets no exemption
      Given the device is set to refuse plain packets
      And the device has accepted a packet in mode 5 from "A"
      When "A" sends a packet in mode 0
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts a packet in mode 0 from "A"

    @with:mode0
    Scenario: The option outlasts a change of TID
      Given the device is set to change its TID, and to refuse plain packets
      And its TID has changed
      When "A" sends a broadcast in mode 0
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts a broadcast in mode 0 from "A"

  @UMESH-ENC-2 @SHOULD @needs:configure
  Rule: A node can be set to refuse packets that have only a CRC, except for key exchange

    @with:mode1
    Scenario: A device with mode 1 has the option
      Then the device can be set to refuse CRC-only packets

    @with:mode4 @without:mode1
    Scenario: A device with mode 4 has the option
      Then the device can be set to refuse CRC-only packets

    Scenario Outline: With the option set, <packet> is ignored
      Given the device is set to refuse CRC-only packets
      When "A" sends <packet>
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts <packet> from "A"

      Examples:
        | packet                                                  |
        | a packet of each protocol but key exchange in mode 1    |
        | a broadcast of each protocol but key exchange in mode 1 |
        | a packet of each protocol but key exchange in mode 4    |
        | a broadcast of each protocol but key exchange in mode 4 |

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

    @with:mode1 @with:mode5
    Scenario: A neighbour that has keys gets no exemption
      Given the device is set to refuse CRC-only packets
      And the device has accepted a packet in mode 5 from "A"
      And "A" sends a packet in mode 1 for key exchange
      And the device is free to deliver them
      When "A" sends a packet in mode 1
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts a packet in mode 1 from "A"

    @with:mode1
    Scenario: The option outlasts a change of TID
      Given the device is set to change its TID, and to refuse CRC-only packets
      And its TID has changed
      When "A" sends a broadcast in mode 1
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts a broadcast in mode 1 from "A"

  @UMESH-ENC-d1 @MUST @needs:send
  Rule: A packet ends in a CRC or tag of the size that its mode's number stands for
    Basis: section "Encryption and authentication modes", the table of modes: each row gives its check and the size of that check.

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
    Basis: section "Encryption and authentication modes", the table of modes, row 2: mode 1 has a 16-bit CRC, whose contradictory description umesh.crc16 settles.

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

  @UMESH-ENC-d4 @INFO
  Rule: Modes 3 and 6 have a 2-byte counter, data under AES in counter mode, and an HMAC of all before it

    Scenario Outline: Packets in mode <mode> go both ways
      Given the device is running
      When the device has sent a packet in mode <mode> with 70 bytes of data
      And the device is asked to send a packet in mode <mode> with 17 bytes of data
      Then it sends exactly that
      And the device accepts a packet in mode <mode> with 40 bytes of data from "A"
      And the device accepts a packet in mode <mode> with 0 bytes of data from "A"

      Examples:
        | mode |
        | 3    |
        | 6    |

  @UMESH-ENC-d5 @MUST
  Rule: Mode 7 is reserved, so no packet is sent or accepted in it
    Basis: section "Encryption and authentication modes", the table of modes, row 8: the number 7 stands for no mode, so no packet in it is well formed.

    Scenario Outline: A packet in mode 7 that is laid out as in mode <mode> is ignored
      Given the device is running
      When "A" sends a broadcast in mode <mode> in the reserved mode
      Then the device ignores it
      But the device accepts a broadcast in mode <mode> from "A"

      Examples:
        | mode |
        | 0    |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

  @UMESH-ENC-d6 @MUST
  Rule: A packet whose CRC or tag is wrong or missing is neither delivered nor forwarded
    Basis: section "Encryption and authentication modes", paragraph 1, items 2 and 3: these modes detect errors or authenticate, which a node that takes a wrong check does not do.

    Scenario Outline: In mode <mode>, every byte of the check counts, and no value of it is exempt
      Given the device is running
      When "A" sends a broadcast in mode <mode> with a bit flipped in its data
      And "A" also sends a broadcast in mode <mode> with each of several wrong checks
      And "A" also sends a broadcast in mode <mode> with a check that is right only up to a zero byte
      Then the device ignores them
      But the device accepts a broadcast in mode <mode> from "B"

      Examples:
        | mode |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

    @needs:configure
    Scenario Outline: In mode <mode>, no protocol and no size goes unchecked
      Given the device is running
      When "A" sends a packet of each protocol in mode <mode> with a bit flipped in its data
      And "A" also sends a broadcast of each protocol in mode <mode> with a bit flipped in its data
      And "A" also sends a packet in mode <mode> with 0 bytes of data with a bit flipped in its last check byte
      And "A" also sends a broadcast in mode <mode> with 0 bytes of data with a bit flipped in its first check byte
      And "A" also sends a packet in mode <mode> with 75 bytes of data with a bit flipped in its data
      And "A" also sends a packet in mode <mode> of the greatest length with a bit flipped in its data
      Then the device ignores them
      But the device accepts a packet in mode <mode> from "B"

      Examples:
        | mode |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

    @needs:configure
    Scenario Outline: In mode <mode>, the check of a unicast must be there, and covers its header
      Given the device is running
      When "A" sends a packet in mode <mode> with a bit flipped in its layer-3 number
      And "A" also sends a packet in mode <mode> that ends after its header
      And "A" also sends a packet in mode <mode> with each of several wrong checks
      Then the device ignores them
      But the device accepts a packet in mode <mode> from "B"

      Examples:
        | mode |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

    @needs:configure
    Scenario Outline: In mode <mode>, a packet to the previous TID is checked too
      Given the device is set to change its TID, with a grace of three periods
      And its TID has changed
      When "A" sends a packet in mode <mode> to its previous TID with a bit flipped in its data
      Then the device ignores it
      But the device accepts a packet in mode <mode> from "B"

      Examples:
        | mode |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

    @needs:configure
    Scenario Outline: In mode <mode>, key exchange is checked although it is exempt from the option
      Given the device is set to refuse CRC-only packets
      When "A" sends a packet in mode <mode> for key exchange with a bit flipped in its data
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts a packet in mode <mode> for key exchange from "A"

      Examples:
        | mode |
        | 1    |
        | 4    |

    @needs:configure
    Scenario: A mode that the device does not declare lets no forgery in either
      Given the device is running
      And "A" sends a broadcast in each undeclared mode
      And the device is free to deliver them
      When "B" sends a broadcast in each undeclared mode with each of several wrong checks
      Then the device ignores them
      But the device accepts a broadcast from "C"

    @with:uorp
    Scenario Outline: A damaged route request in mode <mode> is not forwarded
      Given the device is running
      When "A" sends a route request in mode <mode> with a bit flipped in its last check byte
      Then the device ignores it
      But the device accepts a route request in mode <mode> from "B"

      Examples:
        | mode |
        | 1    |
        | 2    |
        | 3    |
        | 4    |
        | 5    |
        | 6    |

  @UMESH-ENC-d7 @SHOULD
  Rule: A packet that is dropped leaves the receiver's counter as it was

    Scenario Outline: In mode <mode>, a packet <damage> does not cost the next one
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      And the device has accepted a packet in mode <mode> from "A"
      When "A" sends a packet in mode <mode> <damage>
      Then the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode | damage                                                |
        | 2    | with a bit flipped in its last check byte             |
        | 3    | with a bit flipped in its last check byte             |
        | 5    | with a bit flipped in its data                        |
        | 5    | that has lost its last byte                           |
        | 5    | under a key that the device lacks                     |
        | 6    | with a bit flipped in its data                        |
        | 5    | of the greatest length with a bit flipped in its data |

    Scenario Outline: Nor does it after many of <packet>
      Given the device is running
      And the device has accepted, 20 times over, <packet> from "A"
      When "A" sends <packet> with a bit flipped in its data
      Then the device accepts <packet> from "A"

      Examples:
        | packet                |
        | a packet in mode 5    |
        | a broadcast in mode 2 |
        | a broadcast in mode 5 |
        | a broadcast in mode 6 |

  @UMESH-ENC-d8 @MUST
  Rule: Each neighbour has keys of its own, and a packet under another's key is dropped
    Basis: section "Node identification", paragraph 4, item 1: once two nodes have agreed on keys, a third cannot take their traffic, since its keys differ.

    Scenario Outline: In mode <mode>, a packet <key> is ignored
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      When "A" sends a packet in mode <mode> <key>
      Then the device ignores it
      But the device accepts a packet in mode <mode> from "B"

      Examples:
        | mode | key                                   |
        | 2    | under the key of "B"                  |
        | 3    | under the key of "B"                  |
        | 5    | under the key of "B"                  |
        | 6    | under the key of "B"                  |
        | 5    | under a key that the device lacks     |

    Scenario Outline: In mode <mode>, a neighbour without a key is ignored
      Given the device is running
      And the device has accepted a packet in mode <mode> from "B"
      When "A" sends a packet in mode <mode> although the device has no key for it
      And "A" also sends a packet in mode <mode> under the key of "B" although the device has no key for it
      Then the device ignores them
      But the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, senders whose TIDs differ in bit 31 only have their own keys
      Given the device is running
      And "A" has the TID 77
      And "B" has the TID 2147483725
      And the device has accepted a packet from "B"
      And the device has accepted, 2 times over, a packet in mode <mode> from "A"
      Then the device accepts a packet in mode <mode> from "B"
      And the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, destinations whose TIDs differ in bit 31 only have their own keys
      Given the device is running
      And "A" has the TID 77
      And "B" has the TID 2147483725
      And the device is asked to send "A" a packet in mode <mode>
      And its data is encrypted under the key for that destination
      When the device is asked to send "B" a packet in mode <mode>
      And a packet follows
      Then its data is encrypted under the key for that destination
      When the device is asked to send "A" a packet in mode <mode>
      Then its data is encrypted under the key for that destination

      Examples:
        | mode |
        | 2    |
        | 5    |

  @UMESH-ENC-d9 @INFO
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
      When its TID has changed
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

  @UMESH-ENC-d11 @MUST
  Rule: An encrypting mode hides the data and never repeats a keystream, whatever its format
    Basis: section "Encryption and authentication modes", paragraph 1, item 3: in these modes all traffic is encrypted, and data in the clear or under a repeated keystream is not.

    Scenario Outline: Unicasts and broadcasts in mode <mode>
      Given the device is running
      When the device has sent, 3 times over, a packet in mode <mode> with 40 bytes of data
      And the device has sent, 3 times over, a broadcast in mode <mode> with 40 bytes of data
      And the device has sent, 2 times over, a packet in mode <mode> with 8 bytes of data
      And the device has sent a packet in mode <mode> of the greatest length
      And the device has sent a packet in mode <mode> with 40 bytes of data
      Then none of that data was sent in the clear
      And no keystream was used twice

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    Scenario Outline: More packets in mode <mode> than one byte can count
      Given the device is running
      When the device has sent, 260 times over, a packet in mode <mode>
      Then no keystream was used twice

      Examples:
        | mode |
        | 5    |
        | 6    |

      @without:mode5
      Examples:
        | mode |
        | 2    |

      @without:mode6
      Examples:
        | mode |
        | 3    |

    Scenario Outline: In mode <mode>, a counter that passes <bits> bits does not start anew
      Given the device is running
      And the device has sent, 2 times over, a packet in mode <mode> with 75 bytes of data
      When the device's counter for a packet in mode <mode> has reached <counter>
      And the device is offered, 4 times over, a packet in mode <mode> with 75 bytes of data to send
      Then no keystream was used twice

      Examples:
        | mode | bits | counter    |
        | 5    | 16   | 65534      |
        | 5    | 24   | 16777214   |
        | 5    | 32   | 4294967294 |
        | 6    | 16   | 65534      |

      @without:mode5
      Examples:
        | mode | bits | counter |
        | 2    | 16   | 65534   |

      @without:mode6
      Examples:
        | mode | bits | counter |
        | 3    | 16   | 65534   |

    @with:mode3 @with:mode6
    Scenario: The two AES modes share their key's counter
      Given the device is running
      When the device has sent a packet in mode 3
      And the device has sent a packet in mode 6
      Then no keystream was used twice

    Scenario Outline: In mode <mode>, no other key's arrival starts a counter anew
      Given the device is running
      And the device has sent a packet in mode <mode>
      When "A" sends a packet in mode <mode>
      And the device has sent a broadcast in mode <mode>
      And the device has sent a packet in mode <mode>
      And "A" and the device agree on new keys
      And the device has sent a packet in mode <mode>
      And the device has sent a broadcast in mode <mode>
      Then no keystream was used twice

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, a change of TID starts no counter anew
      Given the device is set to change its TID
      And the device has sent a packet in mode <mode>
      And the device has sent a broadcast in mode <mode>
      When its TID has changed
      And the device has sent a packet in mode <mode>
      And the device has sent a broadcast in mode <mode>
      Then no keystream was used twice

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    @needs:reboot
    Scenario Outline: In mode <mode>, a key that outlasts a power cycle does not start anew
      Given the device is running
      And the device has sent a packet in mode <mode>
      And the device has sent a broadcast in mode <mode>
      When the device is power-cycled
      And the device, without being given a key, is offered a packet in mode <mode> to send
      And the device, without being given a key, is offered a broadcast in mode <mode> to send
      Then no keystream was used twice

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    @with:uorp @needs:neighbour-lost
    Scenario Outline: In mode <mode>, a key that outlasts a broken link does not start anew
      Given the device is running
      And the device has sent a packet in mode <mode>
      When the link to "A" breaks
      And the device, without being given a key, is offered a packet in mode <mode> to send
      Then no keystream was used twice

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, a key that follows a neighbour to its new TID does not start anew
      Given the device is running
      And the device can follow a neighbour to a new TID
      And the device has sent a packet in mode <mode>
      When "A" takes a new TID, and the device is told
      And the device, without being given a key, is offered a packet in mode <mode> to send
      Then no keystream was used twice

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

  @UMESH-ENC-d12 @INFO
  Rule: A new key replaces the old one, and its counter starts at 0

    Scenario Outline: In mode <mode>, both directions get new keys
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      And the device has sent a packet in mode <mode>
      When "A" and the device agree on new keys
      Then the device accepts a packet in mode <mode> from "A"
      When the device is asked to send a packet in mode <mode>
      Then it sends exactly that
      And its counter has moved by just what that packet used

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

  @UMESH-ENC-d13 @SHOULD
  Rule: Each direction has a key and a counter of its own, and so have broadcasts

    Scenario Outline: In mode <mode>, a packet <key> is ignored
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      When "A" sends a packet in mode <mode> <key>
      Then the device ignores it
      But the device accepts a packet in mode <mode> from "B"

      Examples:
        | mode | key                                   |
        | 5    | under its sender's broadcast key      |
        | 6    | under its sender's broadcast key      |
        | 5    | under the key for the other direction |
        | 6    | under the key for the other direction |

    Scenario Outline: In mode <mode>, a broadcast under its sender's unicast key is ignored
      Given the device is running
      And the device has accepted a packet in mode <mode> from "A"
      When "A" sends a broadcast in mode <mode> under its sender's unicast key
      Then the device ignores it
      But the device accepts a broadcast in mode <mode> from "B"

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, sending leaves the other direction's counter alone
      Given the device is running
      And the device has accepted, 2 times over, a packet in mode <mode> from "A"
      When the device has sent, 3 times over, a packet in mode <mode>
      Then the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode |
        | 2    |
        | 3    |
        | 5    |
        | 6    |

    Scenario Outline: In mode <mode>, unicasts and broadcasts take turns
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

    Scenario Outline: In mode <mode>, unicasts and broadcasts go out under their own keys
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
