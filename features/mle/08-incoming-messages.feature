Feature: Processing of incoming messages
  draft-kelsey-intarea-mesh-link-establishment-04, section 8.

  @MLE-8-1 @MUST
  Rule: A link message, an Advertisement or a link-local Update is discarded unless its hop limit is 255

    Scenario Outline: A Link Request to <destination> with hop limit <limit> gets no answer
      When "A" sends a Link Request to <destination> with hop limit <limit>
      Then the device does not answer it
      But the device answers a Link Request from "A" to <destination>

      Examples:
        | destination | limit |
        | the device  | 254   |
        | the device  | 127   |
        | the device  | 64    |
        | the device  | 1     |
        | ff02::1     | 254   |

      @with:router
      Examples:
        | destination | limit |
        | ff02::2     | 254   |

    Scenario: Only an Update is excused by the site group
      When "A" sends a Link Request to the site group with hop limit 254
      Then the device does not answer it
      But the device answers a Link Request from "A" to ff02::1

    @with:advertisements
    Scenario: A forwarded Link Request sets no state
      When "A" sends a Link Request with hop limit 254
      Then the device advertises I=0 for "A"
      But "A" has a link
      And the device advertises I=1 for "A"

    Scenario: A neighbour that has asked before is held to the hop limit too
      Given "A" has asked for a link
      When "A" sends a Link Request with hop limit 254
      Then the device does not answer it
      But the device answers a Link Request from "A"

    @with:advertisements
    Scenario: A forwarded Link Accept sets no state
      Given "A" has sent an Advertisement
      And the device has challenged "A"
      When "A" sends a Link Accept with hop limit 254
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    Scenario: A forwarded Link Accept and Request gets no answer
      Given the device has challenged "A"
      When "A" sends a Link Accept and Request with hop limit 254
      Then the device does not answer it
      But the device challenges "A"
      And the device answers a Link Accept and Request from "A"

    @with:retransmission
    Scenario Outline: A forwarded <answer> does not end a request
      Given the device has challenged "A"
      When "A" sends a <answer> with hop limit 254
      Then the device retransmits its request to "A"
      But the device challenges "B"
      And "B" sends a <answer>
      And the device does not retransmit its request to "B"

      Examples:
        | answer      |
        | Link Accept |
        | Link Reject |

    @with:advertisements
    Scenario: A forwarded Link Reject does not end a link
      Given "A" has a link in both directions
      When "A" sends a Link Reject with hop limit 254
      Then the device advertises O=1 for "A"

    @with:advertisements
    Scenario Outline: A forwarded Advertisement to <destination> changes no state
      Given "A" has a link in both directions
      When "A" sends an Advertisement to <destination> with I=0 O=1 and hop limit 254
      Then the device advertises O=1 for "A"
      But "A" sends an Advertisement to <destination> with I=0 O=1
      And the device advertises O=0 for "A"

      Examples:
        | destination |
        | ff02::1     |
        | the device  |

    @with:unicast-link-quality
    Scenario: A forwarded Advertisement is not corrected
      When "A" sends an Advertisement with I=0 O=1 and hop limit 254
      Then the device sends "A" no Link Quality TLV
      But "B" sends an Advertisement with I=0 O=1
      And the device sends "B" a Link Quality TLV

    @with:updates
    Scenario Outline: A forwarded Update to <destination> takes no effect
      Given "A" has asked for a link
      When "A" sends an Update to <destination> with hop limit 254
      Then the device does not apply it
      But the device applies an Update from "A" to <destination>

      Examples:
        | destination |
        | the device  |
        | ff02::1     |

      @with:router
      Examples:
        | destination |
        | ff02::2     |

  @MLE-8-2 @SHOULD @with:updates
  Rule: An Update with any other TLV than a Network Parameter is ignored

    Scenario Outline: An Update with <content> takes no effect
      Given "A" has asked for a link
      When "A" sends an Update with <content>
      Then the device does not apply it
      But the device applies an Update from "A"

      Examples:
        | content                                  |
        | a Mode TLV                               |
        | a Mode TLV and its TLVs in reverse order |
        | an unassigned TLV                        |
        | a Source Address                         |
        | a Timeout of 240 s                       |
        | an MLE Frame Counter of 3                |

    Scenario: A multicast Update with another TLV takes no effect
      Given "A" has asked for a link
      When "A" sends an Update to ff02::1 with a Mode TLV
      Then the device does not apply it
      But the device applies an Update from "A" to ff02::1

  @MLE-8-3 @SHOULD
  Rule: An unsecured message is ignored

    Scenario Outline: A Link Request <content> gets no answer
      When "A" sends a Link Request <content>
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | content                     |
        | with no security            |
        | to ff02::1 with no security |
        | with security level 0       |

    @with:advertisements
    Scenario: An unsecured Link Accept sets no state
      Given "A" has sent an Advertisement
      And the device has challenged "A"
      When "A" sends a Link Accept with no security
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    @with:advertisements
    Scenario: An unsecured Advertisement changes no state
      Given "A" has a link in both directions
      When "A" sends an Advertisement with I=0 O=1 and no security
      Then the device advertises O=1 for "A"
      But "A" sends an Advertisement with I=0 O=1
      And the device advertises O=0 for "A"

    @with:updates
    Scenario: An unsecured Update takes no effect
      Given "A" has asked for a link
      When "A" sends an Update with no security
      Then the device does not apply it
      But the device applies an Update from "A"

  @MLE-8-4 @SHOULD
  Rule: Each neighbour has an incoming frame counter of its own

    Scenario Outline: A neighbour's <kind> counter is not held against another's
      Given the device has answered a Link Request from "B" with frame counter 5
      And the device has answered a Link Request from "A" with frame counter 100
      Then the device answers a Link Request from "B" with frame counter <counter>

      Examples:
        | kind  | counter |
        | lower | 6       |
        | equal | 100     |

    Scenario Outline: Neighbours whose addresses differ only in their <end> byte are told apart
      Given "B" has the address of "A", but for its <end> byte
      And the device has answered a Link Request from "A" with frame counter 100
      Then the device answers a Link Request from "B" with frame counter 6

      Examples:
        | end   |
        | first |
        | last  |

  @MLE-8-5 @MUST
  Rule: A frame counter that is not above the sender's last authenticated one is refused

    Background:
      Given the device uses MLE security

    Scenario Outline: A <kind> counter gets no answer
      Given the device has answered a Link Request from "A" with frame counter <last>
      When "A" sends a Link Request with frame counter <counter>
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter <next>

      Examples:
        | kind          | last       | counter    | next       |
        | repeated      | 10         | 10         | 11         |
        | lower         | 10         | 9          | 11         |
        | zero          | 10         | 0          | 11         |
        | repeated zero | 0          | 0          | 1          |
        | lower 8-bit   | 256        | 255        | 257        |
        | lower 16-bit  | 65536      | 65535      | 65537      |
        | lower 31-bit  | 2147483648 | 2147483647 | 2147483649 |
        | wrapped       | 4294967280 | 5          | 4294967281 |

    Scenario: A recorded request gets no answer
      Given "A" has asked for a link
      When the first message from "A" is replayed
      Then the device does not answer it
      And replays of the first message from "A" do not each bring a new challenge
      But the device answers a Link Request from "A"

    Scenario Outline: A stale request to <destination> gets no answer after a handshake
      Given "A" has asked for a link
      And the device has answered a Link Request from "A" with frame counter 20
      When "A" sends a Link Request to <destination> with frame counter <counter>
      Then the device does not answer it
      But the device answers a Link Request from "A" to <destination> with frame counter 21

      Examples:
        | destination | counter |
        | the device  | 20      |
        | ff02::1     | 15      |

    Scenario: A refused message does not lower the stored counter
      Given the device has answered a Link Request from "A" with frame counter 20
      And "A" has sent a Link Request with frame counter 5
      When "A" sends a Link Request with frame counter 6
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 21

    Scenario: The stored counter outlasts other neighbours and a pause
      Given "A" has asked for a link with frame counter 20
      And the device has answered a Link Request from "B"
      And 3 s pass
      When "A" sends a Link Request with frame counter 20
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario Outline: <message> raises the stored counter too
      Given "A" has a link
      And "A" has sent an <message> with frame counter 20
      When "A" sends a Link Request with frame counter 20
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 21

      @with:advertisements
      Examples:
        | message       |
        | Advertisement |

      @with:updates
      Examples:
        | message |
        | Update  |

    @with:advertisements
    Scenario: A stale Advertisement changes no state
      Given "A" has a link in both directions
      And the device has answered a Link Request from "A" with frame counter 20
      And "A" has sent an Advertisement with I=1 O=1 and frame counter 21
      When "A" sends an Advertisement with I=0 O=1 and frame counter 21
      Then the device advertises O=1 for "A"
      But "A" sends an Advertisement with I=0 O=1 and frame counter 22
      And the device advertises O=0 for "A"

    @with:advertisements
    Scenario: A stale Link Accept sets no state
      Given the device has answered a Link Request from "A" with frame counter 20
      And the device has challenged "A"
      When "A" sends a Link Accept with frame counter 20
      Then the device advertises O=0 for "A"
      But the device challenges "A"
      And "A" sends a Link Accept
      And the device advertises O=1 for "A"

    @with:advertisements
    Scenario: A stale Link Reject does not end a link
      Given "A" has a link in both directions
      When "A" sends a Link Reject with frame counter 1
      Then the device advertises O=1 for "A"

    @with:updates
    Scenario: A stale Update takes no effect
      Given "A" has asked for a link with frame counter 20
      When "A" sends an Update with frame counter 20
      Then the device does not apply it
      But the device applies an Update from "A"

    Scenario: A forged message does not lower the stored counter
      Given the device has answered a Link Request from "A" with frame counter 20
      And "A" has sent a Link Request with frame counter 1 and another key
      When "A" sends a Link Request with frame counter 10
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 21

    Scenario: A forged message does not raise the stored counter
      Given the device has answered a Link Request from "A" with frame counter 10
      And the device has answered a Link Request from "A" with frame counter 11
      When "A" sends a Link Request with frame counter 1000 and another key
      Then the device answers a Link Request from "A" with frame counter 12

  @MLE-8-6 @SHOULD
  Rule: A stranger's first message is taken, and its counter is saved

    Scenario Outline: A first counter of <counter> is taken
      Given the device has answered a Link Request from "B" with frame counter 1
      Then the device answers a Link Request from "A" with frame counter <counter>

      Examples:
        | counter    |
        | 0          |
        | 2147483648 |
        | 4294967294 |

    Scenario Outline: The counter of a first <command> is saved
      Given "A" has sent <article> <command> with frame counter 10
      And 2 s pass
      When "A" sends a Link Request with frame counter 10
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 11

      Examples:
        | article | command       |
        | a       | Link Request  |
        | an      | Advertisement |

    Scenario: Another stranger does not displace the saved counter
      Given "A" has sent an Advertisement with frame counter 10
      And 2 s pass
      And "B" has sent an Advertisement with frame counter 5
      And 2 s pass
      When "A" sends a Link Request with frame counter 10
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 11

    Scenario: A forged first message leaves no counter behind
      Given the device has answered a Link Request from "B" with frame counter 1
      When "A" sends a Link Request with frame counter 1000 and another key
      Then the device answers a Link Request from "A" with frame counter 10

  @MLE-8-d1 @MUST
  Rule: A secured message that does not authenticate is discarded

    Scenario Outline: A Link Request with <flaw> gets no answer
      When "A" sends a Link Request with <flaw>
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | flaw                          |
        | a wrong first MIC byte        |
        | a wrong last MIC byte         |
        | an altered body               |
        | an altered frame counter      |
        | its MIC cut off               |
        | another key                   |
        | a MIC for another destination |
        | a MIC for another source      |

    @with:advertisements
    Scenario: A forged Advertisement changes no state
      Given "A" has a link in both directions
      When "A" sends an Advertisement with I=0 O=1 and a wrong last MIC byte
      Then the device advertises O=1 for "A"
      But "A" sends an Advertisement with I=0 O=1
      And the device advertises O=0 for "A"

    @with:updates
    Scenario: A forged Update takes no effect
      Given "A" has asked for a link
      When "A" sends an Update with a wrong last MIC byte
      Then the device does not apply it
      But the device applies an Update from "A"

  @MLE-8-d2 @SHOULD
  Rule: A device that authenticates its messages takes none in a form that cannot be authenticated

    Scenario Outline: A Link Request with <form> gets no answer
      When "A" sends a Link Request with <form>
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | form             |
        | security level 4 |
        | security suite 1 |
