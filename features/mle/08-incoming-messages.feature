Feature: Processing of incoming messages
  draft-kelsey-intarea-mesh-link-establishment-04, section 8.

  @MLE-8-1 @MUST
  Rule: A link message, an Advertisement or a link-local Update is discarded unless its hop limit is 255

    Scenario Outline: A stranger's Link Request with hop limit <limit> gets no answer
      When "A" sends a Link Request to each address with hop limit <limit>
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | limit |
        | 254   |
        | 127   |
        | 64    |
        | 1     |

    Scenario: A forwarded Link Request gets no answer, wherever it is sent
      Given "A" has asked for a link
      When "A" sends a Link Request to each address with hop limit 254
      Then the device does not answer it
      But the device answers a Link Request from "A"

    @with:advertisements
    Scenario: Forwarded messages change no link state
      Then a message with hop limit 254 leaves these states:
        | a neighbour that                      | then                                                          | gets    | its twin gets |
        | is new                                | sends a Link Request; finishes any handshake                  | I=0     |               |
        | sends an Advertisement; is challenged | sends a Link Accept to each address                           | O=0     | O=1           |
        | has a link in both directions         | sends a Link Reject to each address                           | I=1 O=1 |               |
        | has a link in both directions         | sends an Advertisement to each address with I=0 O=1           | O=1     | O=0           |
        | has a link in both directions         | sends a Link Request with a Timeout of 1 s; is silent for 1 s | I=1     |               |

    Scenario: A forwarded Link Accept and Request gets no answer
      Given the device has challenged "A"
      When "A" sends a Link Accept and Request to each address with hop limit 254
      Then the device does not answer it
      But the device challenges "A"
      And the device answers a Link Accept and Request from "A"

    @with:retransmission
    Scenario Outline: A forwarded <answer> does not end a request
      Given the device retransmits a request that gets no answer
      And the device has challenged "A"
      When "A" sends a <answer> to each address with hop limit 254
      Then the device retransmits its request to "A"

      Examples:
        | answer      |
        | Link Reject |
        | Link Accept |

    Scenario: A forwarded Advertisement is not corrected
      When "A" sends an Advertisement to each address with I=0 O=1 and hop limit 254
      Then the device sends "A" no Link Quality TLV
      But the device answers a Link Request from "B"

    @with:updates
    Scenario: A forwarded Update takes no effect
      Given "A" has asked for a link
      When "A" sends an Update to each link-local address with hop limit 254
      Then the device does not apply it
      But the device applies an Update from "A"

    @without:updates
    Scenario: A forwarded Update takes no effect on a device that declares none
      Given the device's parameters can be seen
      And "A" has asked for a link
      When "A" sends an Update to each link-local address with every parameter and hop limit 254
      Then the device does not apply it

    @with:parameter-requests
    Scenario: A forwarded Network Parameter Request gets no answer
      Given "A" has asked for a link
      When "A" sends a Link Request to each address with a Network Parameter Request and hop limit 254
      Then the device sends "A" no parameters
      But the device answers a Link Request from "A" with a Network Parameter Request

    @with:link-timeout @with:advertisements
    Scenario: Forwarded messages do not keep a link alive
      Given "A" has a link that silence will end
      When "A" sends nothing but Advertisements with hop limit 254, for longer than its link lasts
      Then the link to "A" has ended, if silence ends it

    @with:rejects-when-full
    Scenario: A full device does not answer a forwarded Link Request
      Given the device has as many links as it declares
      When "A" sends a Link Request with hop limit 254
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: A Link Request with hop limit 0 gets no answer
      When "A" sends a Link Request with hop limit 0
      Then the device does not answer it
      But the device answers a Link Request from "A"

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
        | a Mode TLV and another value after 0 ms  |

    Scenario: A multicast Update with another TLV takes no effect
      Given "A" has asked for a link
      When "A" sends an Update to each address with a Mode TLV
      Then the device does not apply it
      But the device applies an Update from "A" to ff02::1

  @MLE-8-3 @SHOULD
  Rule: An unsecured message is ignored

    Scenario Outline: A stranger's Link Request with <form> gets no answer
      When "A" sends a Link Request to each address with <form>
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | form             |
        | no security      |
        | security level 0 |

    Scenario: An unsecured Link Request gets no answer, wherever it is sent
      Given "A" has asked for a link
      When "A" sends a Link Request to each address with no security
      Then the device does not answer it
      But the device answers a Link Request from "A"

    @with:advertisements
    Scenario: Unsecured messages change no link state
      Then a message with no security leaves these states:
        | a neighbour that                      | then                                                          | gets    | its twin gets |
        | is new                                | sends a Link Request; finishes any handshake                  | I=0     |               |
        | sends an Advertisement; is challenged | sends a Link Accept to each address                           | O=0     | O=1           |
        | has a link in both directions         | sends a Link Reject to each address                           | I=1 O=1 |               |
        | has a link in both directions         | sends an Advertisement to each address with I=0 O=1           | O=1     | O=0           |
        | has a link in both directions         | sends a Link Request with a Timeout of 1 s; is silent for 1 s | I=1     |               |

    Scenario: An unsecured Link Accept and Request gets no answer
      Given the device has challenged "A"
      When "A" sends a Link Accept and Request to each address with no security
      Then the device does not answer it
      But the device challenges "A"
      And the device answers a Link Accept and Request from "A"

    @with:retransmission
    Scenario Outline: An unsecured <answer> does not end a request
      Given the device retransmits a request that gets no answer
      And the device has challenged "A"
      When "A" sends a <answer> to each address with no security
      Then the device retransmits its request to "A"

      Examples:
        | answer      |
        | Link Reject |
        | Link Accept |

    @without:advertisements
    Scenario: An unsecured Advertisement is not corrected
      When "A" sends an Advertisement to each address with I=0 O=1 and no security
      Then the device sends "A" no Link Quality TLV
      But the device answers a Link Request from "B"

    @with:updates
    Scenario: An unsecured Update takes no effect
      Given "A" has asked for a link
      When "A" sends an Update to each address with no security
      Then the device does not apply it
      But the device applies an Update from "A"

    @without:updates
    Scenario: An unsecured Update takes no effect on a device that declares none
      Given the device's parameters can be seen
      And "A" has asked for a link
      When "A" sends an Update to each address with every parameter and no security
      Then the device does not apply it

    @with:parameter-requests
    Scenario: An unsecured Network Parameter Request gets no answer
      Given "A" has asked for a link
      When "A" sends a Link Request to each address with a Network Parameter Request and no security
      Then the device sends "A" no parameters
      But the device answers a Link Request from "A" with a Network Parameter Request

    @with:link-timeout @with:advertisements
    Scenario: Unsecured messages do not keep a link alive
      Given "A" has a link that silence will end
      When "A" sends nothing but Advertisements with no security, for longer than its link lasts
      Then the link to "A" has ended, if silence ends it

    @with:rejects-when-full
    Scenario: A full device does not answer an unsecured Link Request
      Given the device has as many links as it declares
      When "A" sends a Link Request with no security
      Then the device does not answer it
      But the device answers a Link Request from "A"

  @MLE-8-4 @SHOULD
  Rule: Each neighbour has an incoming frame counter of its own

    Background:
      Given the device uses MLE security

    Scenario Outline: A neighbour's <kind> counter is not held against another's
      Given "A" and "B" have links
      And the device has answered a Link Request from "A" with frame counter 100
      Then the device answers a Link Request from "B" with frame counter <counter>
      But "B" sends a Link Request with its last frame counter
      And the device does not answer it

      Examples:
        | kind  | counter |
        | lower | 20      |
        | equal | 100     |

    Scenario Outline: Neighbours whose addresses differ only in <difference> are told apart
      Given "B" has the address of "A", but for bit <bit>
      And "A" and "B" have links
      And the device has answered a Link Request from "A" with frame counter 100
      Then the device answers a Link Request from "B" with frame counter 20
      But "B" sends a Link Request with its last frame counter
      And the device does not answer it

      Examples:
        | difference              | bit |
        | their first byte        | 1   |
        | the universal/local bit | 6   |
        | their last byte         | 63  |

  @MLE-8-5 @MUST
  Rule: A message is discarded unless its frame counter exceeds every authenticated one from its sender

    Background:
      Given the device uses MLE security

    Scenario Outline: A <kind> counter gets no answer
      Given "A" has a link
      And the device has answered a Link Request from "A" with frame counter <last>
      When "A" sends a Link Request with frame counter <counter>
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter <next>

      Examples:
        | kind     | last | counter | next |
        | repeated | 10   | 10      | 11   |
        | lower    | 10   | 9       | 11   |
        | zero     | 10   | 0       | 11   |

    Scenario Outline: A <kind> counter gets no answer
      Given "A" has a link with frame counter <first>
      When "A" sends a Link Request with frame counter <counter>
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | kind         | first      | counter    |
        | lower 8-bit  | 256        | 255        |
        | lower 16-bit | 65536      | 65535      |
        | lower 24-bit | 16777216   | 16777215   |
        | lower 31-bit | 2147483648 | 2147483647 |
        | wrapped      | 4294967280 | 5          |

    Scenario: The counter that ended a handshake gets no answer, though it began with 0
      Given "A" has a link with frame counter 0
      When "A" sends a Link Request with its last frame counter
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: A new key does not end the check
      Given the device's key can be changed
      And "A" has a link
      And the device is given a new key
      And "A" has a link
      When "A" sends a Link Request with its last frame counter
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: A recorded request gets no answer
      Given "A" has a link
      And the device has stopped retransmitting to "A"
      When "A" replays a Link Request that it has sent
      Then the device does not answer it
      And replays of the first message from "A" do not each bring a new challenge
      But the device answers a Link Request from "A"

    Scenario: A lower counter gets no answer after a handshake
      Given "A" has a link
      And the device has answered a Link Request from "A" with frame counter 20
      When "A" sends a Link Request to each address with frame counter 15
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 21

    Scenario: A refused message does not lower the stored counter
      Given "A" has a link
      And the device has answered a Link Request from "A" with frame counter 20
      And "A" has sent a Link Request with frame counter 5
      When "A" sends a Link Request with frame counter 6
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 21

    Scenario: The stored counter outlasts other neighbours and a pause
      Given "A" has a link with frame counter 20
      And "B" has sent a Link Request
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

    Scenario: A Link Accept raises the stored counter too
      Given "A" has a link
      And the device has challenged "A"
      And "A" has sent a Link Accept with frame counter 20
      When "A" sends a Link Request with frame counter 20
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 21

    Scenario: A Link Accept and Request raises the stored counter too
      Given "A" has a link
      And the device has challenged "A"
      And the device has answered a Link Accept and Request from "A" with frame counter 20
      When "A" sends a Link Request with frame counter 20
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 21

    Scenario: A Link Reject raises the stored counter too, if the device keeps one
      Given "A" has a link
      And the device has answered a Link Request from "A" with frame counter 10
      And "A" has sent a Link Reject with frame counter 20
      When "A" sends a Link Request with frame counter 10
      Then unless the device answers it, it does not answer a Link Request from "A" with frame counter 20
      But the device answers a Link Request from "A" with frame counter 21

    Scenario: A stale Link Request gets no answer, wherever it is sent
      Given "A" has a link
      When "A" sends a Link Request to each address with its last frame counter
      Then the device does not answer it
      But the device answers a Link Request from "A"

    @with:advertisements
    Scenario: Stale messages change no link state
      Then a message with its last frame counter leaves these states:
        | a neighbour that                                               | then                                                          | gets             | its twin gets |
        | has a link; sends an Advertisement with I=0 O=1; is challenged | sends a Link Accept to each address                           | O=0 while linked | O=1           |
        | has a link in both directions                                  | sends a Link Reject to each address                           | I=1 O=1          |               |
        | has a link in both directions                                  | sends an Advertisement to each address with I=0 O=1           | O=1              | O=0           |
        | has a link in both directions                                  | sends a Link Request with a Timeout of 1 s; is silent for 1 s | I=1              |               |

    Scenario: A stale Link Accept and Request gets no answer
      Given "A" has a link
      And the device has challenged "A"
      When "A" sends a Link Accept and Request to each address with its last frame counter
      Then the device does not answer it
      But the device challenges "A"
      And the device answers a Link Accept and Request from "A"

    @with:retransmission
    Scenario Outline: A stale <answer> does not end a request
      Given the device retransmits a request that gets no answer
      And "A" has a link
      And the device has challenged "A"
      When "A" sends a <answer> to each address with its last frame counter
      Then the device retransmits its request to "A"

      Examples:
        | answer      |
        | Link Reject |
        | Link Accept |

    @with:unicast-link-quality @without:advertisements
    Scenario: A stale Advertisement is not corrected
      Given "A" has sent an Advertisement
      And the device keeps the frame counter of a neighbour without a link
      When "A" sends an Advertisement to each address with I=0 O=1 and its last frame counter
      Then the device sends "A" no Link Quality TLV
      But "B" sends an Advertisement with I=0 O=1
      And the device sends "B" a Link Quality TLV

    @with:updates
    Scenario: A stale Update takes no effect
      Given "A" has a link
      When "A" sends an Update to each address with its last frame counter
      Then the device does not apply it
      But the device applies an Update from "A"

    @without:updates
    Scenario: A stale Update takes no effect on a device that declares none
      Given the device's parameters can be seen
      And "A" has a link
      When "A" sends an Update to each address with every parameter and its last frame counter
      Then the device does not apply it

    Scenario: A forged message does not lower the stored counter
      Given "A" has a link
      And the device has answered a Link Request from "A" with frame counter 20
      And "A" has sent a Link Request with frame counter 1 and another key
      When "A" sends a Link Request with frame counter 10
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 21

    Scenario: A forged message does not raise the stored counter
      Given "A" has a link
      And the device has answered a Link Request from "A" with frame counter 10
      When "A" sends a Link Request with frame counter 1000 and a wrong last MIC byte
      Then the device answers a Link Request from "A" with frame counter 12

    @with:parameter-requests
    Scenario: A stale Network Parameter Request gets no answer
      Given "A" has a link
      When "A" sends a Link Request to each address with a Network Parameter Request and its last frame counter
      Then the device sends "A" no parameters
      But the device answers a Link Request from "A" with a Network Parameter Request

    @with:link-timeout @with:advertisements
    Scenario: Stale messages do not keep a link alive
      Given "A" has a link that silence will end
      When "A" sends nothing but Advertisements with its last frame counter, for longer than its link lasts
      Then the link to "A" has ended, if silence ends it

    Scenario Outline: A stale counter gets no answer with <change>
      Given "A" has a link
      When "A" sends a Link Request with its last frame counter and <change>
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | change                |
        | another short address |
        | another source port   |
        | security level 7      |

    Scenario Outline: The stored counter outlasts <event>
      Given "A" has a link with frame counter 20
      And <message>
      When "A" sends a Link Request with frame counter 15
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | event                           | message                                                              |
        | another neighbour's Link Reject | "B" has sent a Link Reject                                           |
        | a forwarded message             | "A" has sent an Advertisement with frame counter 5 and hop limit 254 |

    Scenario Outline: An MLE Frame Counter TLV that lags in a <accept> does not lower the stored counter
      Given "A" has a link
      And "A" has sent an Advertisement with I=0 O=1
      And the device has answered a Link Request from "A" with frame counter 18
      And the device has challenged "A"
      And "A" has sent a <accept> with frame counter 20 and an MLE Frame Counter of 17
      When "A" sends a Link Request with frame counter 18
      Then the device does not accept it
      And if the device took the accept, it does not answer a Link Request from "A" with frame counter 20
      But the device answers a Link Request from "A"

      Examples:
        | accept                  |
        | Link Accept             |
        | Link Accept and Request |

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

    Scenario: A first counter of 0 is saved like any other
      Given the device has answered a Link Request from "A" with frame counter 0
      When "A" sends a Link Request with frame counter 0
      Then the device does not answer it
      But the device answers a Link Request from "A"

    @with:updates @needs:configure
    Scenario: The counter of a first Update is saved
      Given the device takes an Update from "A", which has no link
      When "A" sends an Update with its last frame counter
      Then the device does not apply it
      But the device applies an Update from "A"

    Scenario: A forged message does not clear the saved counter
      Given "A" has sent an Advertisement with frame counter 10
      And "A" has sent an Advertisement with a wrong last MIC byte
      When "A" sends a Link Request with frame counter 10
      Then the device does not answer it
      But the device answers a Link Request from "A"

    Scenario: Another stranger does not displace the saved counter
      Given "A" has sent an Advertisement with frame counter 10
      And "B" has sent an Advertisement with frame counter 5
      And 2 s pass
      When "A" sends a Link Request with frame counter 10
      Then the device does not answer it
      But the device answers a Link Request from "A" with frame counter 11

    Scenario: A forged first message leaves no counter behind
      Given the device has answered a Link Request from "B" with frame counter 1
      When "A" sends a Link Request with frame counter 1000 and another key
      Then the device answers a Link Request from "A" with frame counter 10

    Scenario: A newcomer does not inherit the counter of a neighbour that has left
      Given "A" has asked for a link with frame counter 100
      And "A" has sent a Link Reject
      Then the device answers a Link Request from "B" with frame counter 5

    @with:rejects-when-full
    Scenario: The counter of a request that finds the table full is saved
      Given the device has as many links as it declares
      And the device has answered a Link Request from "A"
      When "A" sends a Link Request with its last frame counter
      Then the device does not answer it
      But the device answers a Link Request from "A"

  @MLE-8-d1 @MUST
  Rule: A secured message that does not authenticate is discarded
    Basis: section 8, paragraph 3, sentence 2: a secured message is authenticated with CCM, which yields nothing for a wrong MIC.

    Scenario Outline: A Link Request with <flaw> gets no answer
      When "A" sends a Link Request with <flaw>
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | flaw                            |
        | a wrong first MIC byte          |
        | a wrong last MIC byte           |
        | a wrong middle MIC byte         |
        | the same error in two MIC bytes |
        | a MIC of zeros                  |
        | an altered body                 |
        | an altered frame counter        |
        | its MIC cut off                 |
        | another key                     |
        | a MIC for another destination   |
        | a MIC for another source        |

    Scenario: A forged Link Request gets no answer, wherever it is sent
      Given "A" has asked for a link
      When "A" sends a Link Request to each address with a wrong last MIC byte
      Then the device does not answer it
      But the device answers a Link Request from "A"

    @with:advertisements
    Scenario: Forged messages change no link state
      Then a message with a wrong last MIC byte leaves these states:
        | a neighbour that                      | then                                                          | gets    | its twin gets |
        | is new                                | sends a Link Request; finishes any handshake                  | I=0     |               |
        | sends an Advertisement; is challenged | sends a Link Accept to each address                           | O=0     | O=1           |
        | has a link in both directions         | sends a Link Reject to each address                           | I=1 O=1 |               |
        | has a link in both directions         | sends an Advertisement to each address with I=0 O=1           | O=1     | O=0           |
        | has a link in both directions         | sends a Link Request with a Timeout of 1 s; is silent for 1 s | I=1     |               |

    Scenario: A forged Link Accept and Request gets no answer
      Given the device has challenged "A"
      When "A" sends a Link Accept and Request to each address with a wrong last MIC byte
      Then the device does not answer it
      But the device challenges "A"
      And the device answers a Link Accept and Request from "A"

    @with:retransmission
    Scenario Outline: A forged <answer> does not end a request
      Given the device retransmits a request that gets no answer
      And the device has challenged "A"
      When "A" sends a <answer> to each address with a wrong last MIC byte
      Then the device retransmits its request to "A"

      Examples:
        | answer      |
        | Link Reject |
        | Link Accept |

    @without:advertisements
    Scenario: A forged Advertisement is not corrected
      When "A" sends an Advertisement to each address with I=0 O=1 and a wrong last MIC byte
      Then the device sends "A" no Link Quality TLV
      But the device answers a Link Request from "B"

    @with:updates
    Scenario: A forged Update takes no effect
      Given "A" has asked for a link
      When "A" sends an Update to each address with a wrong last MIC byte
      Then the device does not apply it
      But the device applies an Update from "A"

    @without:updates
    Scenario: A forged Update takes no effect on a device that declares none
      Given the device's parameters can be seen
      And "A" has asked for a link
      When "A" sends an Update to each address with every parameter and a wrong last MIC byte
      Then the device does not apply it

    @with:parameter-requests
    Scenario: A forged Network Parameter Request gets no answer
      Given "A" has asked for a link
      When "A" sends a Link Request to each address with a Network Parameter Request and a wrong last MIC byte
      Then the device sends "A" no parameters
      But the device answers a Link Request from "A" with a Network Parameter Request

    @with:link-timeout @with:advertisements
    Scenario: Forged messages do not keep a link alive
      Given "A" has a link that silence will end
      When "A" sends nothing but Advertisements with a wrong last MIC byte, for longer than its link lasts
      Then the link to "A" has ended, if silence ends it

    @with:rejects-when-full
    Scenario: A full device does not answer a forged Link Request
      Given the device has as many links as it declares
      When "A" sends a Link Request with a wrong last MIC byte
      Then the device does not answer it
      But the device answers a Link Request from "A"

  @MLE-8-d2 @SHOULD
  Rule: A device that authenticates its messages takes none in a form that cannot be authenticated

    Scenario Outline: A Link Request with <form> gets no answer
      When "A" sends a Link Request to each address with <form>
      Then the device does not answer it
      But the device answers a Link Request from "A"

      Examples:
        | form             |
        | security level 4 |
        | security suite 1 |

    @with:advertisements
    Scenario: Messages at level 4 change no link state
      Then a message with security level 4 leaves these states:
        | a neighbour that                      | then                                                | gets    | its twin gets |
        | sends an Advertisement; is challenged | sends a Link Accept to each address                 | O=0     | O=1           |
        | sends an Advertisement; is challenged | sends a Link Accept and Request to each address     | O=0     |               |
        | has a link in both directions         | sends a Link Reject to each address                 | I=1 O=1 |               |
        | has a link in both directions         | sends an Advertisement to each address with I=0 O=1 | O=1     | O=0           |

    @with:updates
    Scenario: An Update at level 4 takes no effect
      Given "A" has asked for a link
      When "A" sends an Update to each address with security level 4
      Then the device does not apply it
      But the device applies an Update from "A"

  @MLE-8-d3 @MUST @needs:link-layer
  Rule: Neither link-layer security nor a global source saves a message that must be discarded
    Basis: section 8, sentence 1, and its last paragraph, sentence 2: both duties to discard cover any message, with no exception for its source or its frame; so does the authentication of paragraph 3.

    Scenario: The link layer's security does not excuse a forwarded Link Request
      Given "A" has a link
      And secured frames from "A" reach MLE
      When "A" sends a Link Request with link-layer security and hop limit 254
      Then the device does not accept it
      But the device answers a Link Request from "A"

    Scenario: The link layer's security does not excuse a stale Link Request
      Given the device uses MLE security
      And "A" has a link
      And secured frames from "A" reach MLE
      When "A" sends a Link Request with link-layer security and its last frame counter
      Then the device does not accept it
      But the device answers a Link Request from "A"

    Scenario: The link layer's security does not excuse a forged Link Request
      Given "A" has a link
      And secured frames from "A" reach MLE
      When "A" sends a Link Request with link-layer security and a wrong last MIC byte
      Then the device does not accept it
      But the device answers a Link Request from "A"

    @with:updates
    Scenario: A global source does not excuse a forwarded Update
      Given "A" has asked for a link
      When "A" sends an Update to each link-local address with a global source address and hop limit 254
      Then the device does not apply it
      But the device applies an Update from "A"

  @MLE-8-d4 @MUST @needs:configure
  Rule: A neighbour's highest possible frame counter does not make its old ones fresh again
    Basis: section 8, last paragraph, sentence 2: a counter that is not above an earlier authenticated one is discarded, with no exception for a counter that has run out.

    Scenario: The last counter of all does not start the count again
      Given the device uses MLE security
      And "A" has a link with frame counter 10
      And "A" sends a Link Request with its last frame counter
      And the device does not answer it
      And "A" has sent an Advertisement with frame counter 4294967295
      When "A" sends a Link Request with frame counter 5
      Then the device does not answer it

  @MLE-8-d5 @SHOULD @needs:link-layer
  Rule: A message that only the link layer has secured is ignored like any unsecured one

    Scenario: The link layer's security does not excuse an unsecured Link Request
      Given the device uses MLE security
      And "A" has a link
      And secured frames from "A" reach MLE
      When "A" sends a Link Request with link-layer security and no security
      Then the device does not accept it
      But the device answers a Link Request from "A"
