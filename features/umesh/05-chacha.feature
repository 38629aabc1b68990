Feature: ChaCha20 + Poly1305
  The uMesh specification (iqyx/projects, umesh/spec.md), section "ChaCha20 + Poly1305".

  @UMESH-CHACHA-d1 @MUST
  Rule: The data follows the header directly, under the keystream of the agreed nonce with counter 2 at 1
    Basis: section "ChaCha20 + Poly1305", paragraph 1, sentences 2, 7 and 8: the data is XORed with the ChaCha20 output for the agreed key and nonce, with the second counter at 1. The table of fields has no place for a counter.

    Scenario Outline: The keystream of <packet>
      Given the device is running
      When the device is asked to send <packet>
      Then its header is followed at once by the data under the specification's keystream

      Examples:
        | packet                                    |
        | a packet in mode 2                        |
        | a packet in mode 2 with 75 bytes of data  |
        | a packet in mode 5                        |
        | a packet in mode 5 with 75 bytes of data  |
        | a packet in mode 5 of the greatest length |

  @UMESH-CHACHA-d2 @MUST
  Rule: What a node delivers of an authentic packet is the sender's plaintext
    Basis: section "ChaCha20 + Poly1305", paragraph 1, sentences 7 and 8: decryption uses the same blocks of keystream as encryption.

    Scenario Outline: The first of a key's packets is <packet>
      Given the device is running
      When "A" sends <packet>
      And the device delivers something
      Then the device accepts it

      Examples:
        | packet                                      |
        | a packet in mode 2                          |
        | a packet in mode 2 with 75 bytes of data    |
        | a packet in mode 5                          |
        | a broadcast in mode 5 with 64 bytes of data |
        | a packet in mode 5 of the greatest length   |

  @UMESH-CHACHA-d3 @MUST
  Rule: Counter 1 moves on with every block, so no keystream is used twice
    Basis: section "ChaCha20 + Poly1305", paragraph 1, sentences 3 and 7: the first counter goes up, and has its own value for each block.

    Scenario Outline: One, two and the most blocks in <packet>
      Given the device is running
      When the device has sent <packet> with 16 bytes of data
      And the device has sent <packet> with 72 bytes of data
      And the device has sent <packet> with 64 bytes of data
      And the device has sent <packet> with 16 bytes of data
      And the device has sent <packet> of the greatest length
      And the device has sent <packet> with 16 bytes of data
      Then no keystream was used twice

      Examples:
        | packet                |
        | a packet in mode 2    |
        | a broadcast in mode 2 |
        | a packet in mode 5    |
        | a broadcast in mode 5 |

    @with:mode2 @with:mode5
    Scenario: The two modes share their key's counter
      Given the device is running
      When the device has sent a packet in mode 2
      And the device has sent a packet in mode 5
      Then no keystream was used twice

    @with:mode5
    Scenario: A change of TID does not start the counter anew
      Given the device is set to change its TID
      And the device has sent a packet in mode 5
      And the device has sent a broadcast in mode 5
      When its TID has changed
      And the device has sent a packet in mode 5
      And the device has sent a broadcast in mode 5
      Then no keystream was used twice

    @with:uorp @with:mode5 @needs:labelled-data @needs:discover
    Scenario: Each kind of uORP message moves the counter
      Given the device is running with "mode=5"
      When "A" broadcasts a request
      And the device has had time to react
      And "B" replies with label 7
      And the device has had time to react
      And "A" broadcasts a request for the device's address
      And the device has had time to react
      And data with a label that the device never gave arrives from "A"
      And the device has had time to react
      And the device is asked for a route
      And the device has had time to react
      And the device has sent a packet
      And the device has sent a broadcast
      Then no two of its packets start at the same counter

  @UMESH-CHACHA-d4 @INFO
  Rule: The tag covers the header and the ciphertext, and a packet moves counter 1 by its blocks, at least one

    Scenario Outline: In mode <mode>, the device counts the <size> bytes that it sends
      Given the device is running
      When the device is asked to send a packet in mode <mode> with <size> bytes of data
      Then it sends exactly that
      When the device is asked to send a packet in mode <mode>
      Then it sends exactly that
      And its counter has moved by just what that packet used

      Examples:
        | mode | size |
        | 2    | 1    |
        | 5    | 0    |
        | 5    | 64   |
        | 5    | 65   |

    Scenario Outline: In mode <mode>, the device counts the <size> bytes that it receives
      Given the device is running
      Then the device accepts a packet in mode <mode> with <size> bytes of data from "A"
      And the device accepts a packet in mode <mode> from "A"

      Examples:
        | mode | size |
        | 2    | 0    |
        | 5    | 64   |
        | 5    | 65   |

  @UMESH-CHACHA-d5 @MUST
  Rule: The Poly1305 key is the first half of the block at the packet's starting counter, with counter 2 at 0
    Basis: section "ChaCha20 + Poly1305", paragraph 1, sentences 4 and 5: they fix both counters for that block, and that 32 of its bytes are taken from the front.

    Scenario Outline: Short and long packets in mode <mode>
      Given the device is running
      When the device has sent, 3 times over, a packet in mode <mode>
      And the device has sent, 2 times over, a packet in mode <mode> with 75 bytes of data
      Then the device keeps to UMESH-CHACHA-d5

      Examples:
        | mode |
        | 2    |
        | 5    |

  @UMESH-CHACHA-d6 @SHOULD
  Rule: A packet without data moves counter 1 too, since a Poly1305 key must serve one packet only

    Scenario Outline: In mode <mode>, a packet follows one without data
      Given the device is running
      When the device is offered a packet in mode <mode> with 0 bytes of data to send
      And the device catches up
      And the device has sent a packet in mode <mode>
      Then the device keeps to UMESH-CHACHA-d6

      Examples:
        | mode |
        | 2    |
        | 5    |
