Feature: RREQ (route request) messages
  The uMesh specification (iqyx/projects, umesh/spec.md), section "RREQ (route request) messages".

  @UMESH-FORWARD-d1 @MUST @with:uorp
  Rule: A request with an id that the node has not seen is broadcast again
    Basis: section "RREQ (route request) messages", paragraph 1, item 1: a request whose id the node does not know is stored and passed on, without exception.

    Scenario Outline: A request with <constraints> is forwarded
      Given the device is running
      When "A" broadcasts a request with <constraints>
      Then the device forwards it with the same address and demands

      Examples:
        | constraints                                                                    |
        | no constraints                                                                 |
        | min hops 0                                                                     |
        | hops 1 at most 9                                                               |
        | bandwidth 300 at least 200, min cost 3, hops 1 at most 9                       |
        | bandwidth 300 at most 4000000300                                               |
        | min hops 1, min cost 3, max bandwidth 90, hops 1 at most 9, cost 3 at most 127 |

    Scenario: A new id counts as new for the same address, and after a better request
      Given the device is running
      And the device has forwarded a request with min hops 1 from "A"
      Then the device forwards a request for the same address with min hops 5 from "A"

    Scenario: All 32 bits of an id count
      Given the device is running
      Then the device forwards a request whose id has 32 bits from "A"
      And the device forwards a request for the same address whose id differs in bit 31 only from "A"

    Scenario: Old discoveries fill the table for twice the discovery time at most
      Given the device is running
      And the device has forwarded a request from "A"
      When "A" starts 70 discoveries that nobody answers
      Then the device forwards a request from "B"

    @reading:umesh.first-rreq=always
    Scenario: The first copy is forwarded even if it fails a threshold
      Given the device is running
      Then the device forwards a request with hops 4 at most 3 from "A"

    @reading:umesh.first-rreq=checked
    Scenario: The first copy is dropped if it fails a threshold
      Given the device is running
      When "A" broadcasts a request with hops 4 at most 3
      Then the device does not forward it
      But the device forwards a request with hops 2 at most 3 from "A"

  @UMESH-FORWARD-d2 @MUST @with:uorp
  Rule: A later copy is forwarded only if it meets every threshold, and a value equal to its threshold meets it
    Basis: section "RREQ (route request) messages", paragraph 1, item 2, and the table of functions: under a known id one failed threshold stops the request, and equality passes.

    Scenario: A copy that is over the hop limit is dropped, though it is the best so far
      Given the device is running
      And "A" broadcasts a request with min hops 9, hops 9 at most 4
      When "B" broadcasts a copy with min hops 5, hops 5 at most 4
      Then the device does not forward it
      But the device forwards a copy with min hops 2, hops 2 at most 4 from "B"

    Scenario: A copy that reaches the hop limit is forwarded
      Given the device is running
      And "A" broadcasts a request with min hops 9, hops 9 at most 4
      Then the device forwards a copy with min hops 3, hops 3 at most 4 from "B"

    @needs:link-quality
    Scenario Outline: A copy with <fails> is dropped
      Given the device is running
      And the device has forwarded a request with min hops 9, <passes> from "A"
      When "B" broadcasts a copy with min hops 2, <fails>
      Then the device does not forward it
      But the device forwards a copy with min hops 1, <passes> from "B"

      Examples:
        | passes                                                        | fails                                                         |
        | cost 5 at most 20                                             | cost 21 at most 20                                            |
        | cost 30 at least 20                                           | cost 19 at least 20                                           |
        | bandwidth 300 at least 200                                    | bandwidth 199 at least 200                                    |
        | bandwidth 100 at most 200                                     | bandwidth 201 at most 200                                     |
        | cost 5 at most 20, bandwidth 50 at least 40                   | cost 5 at most 20, bandwidth 39 at least 40                   |
        | cost 6 at most 20, bandwidth 50 at least 40                   | cost 21 at most 20, bandwidth 50 at least 40                  |
        | cost 0 at most 0                                              | cost 1 at most 0                                              |
        | hops 1 at most 9, cost 5 at most 20, bandwidth 50 at least 40 | hops 1 at most 9, cost 5 at most 20, bandwidth 39 at least 40 |

    @needs:link-quality
    Scenario Outline: A copy with <boundary> is forwarded
      Given the device is running
      And the device has forwarded a request with min hops 9, <first> from "A"
      Then the device forwards a copy with min hops 2, <boundary> from "B"

      Examples:
        | first                            | boundary                         |
        | cost 5 at most 20                | cost 20 at most 20               |
        | bandwidth 300 at least 200       | bandwidth 200 at least 200       |
        | bandwidth 300 at least 200       | bandwidth 256 at least 200       |
        | bandwidth 300 at most 2147483748 | bandwidth 300 at most 2147483748 |

    @needs:link-quality
    Scenario: A copy that failed a threshold sets no mark for later ones
      Given the device is running
      And the device has forwarded a request with min hops 9, cost 5 at most 20 from "A"
      When "B" broadcasts a copy with min hops 1, cost 30 at most 20
      Then the device forwards a copy with min hops 5, cost 5 at most 20 from "C"

    Scenario: With thresholds alone, a copy that meets them follows one that did not
      Given the device is running
      When "A" broadcasts a request with hops 6 at most 4
      Then the device forwards a copy with hops 1 at most 4 from "B"

  @UMESH-FORWARD-d3 @MUST @with:uorp
  Rule: A later copy is forwarded if it beats the best so far in a minimum or maximum, and not if it is worse
    Basis: section "RREQ (route request) messages", paragraph 1, items 3 and 4, and the table of functions: a copy is held against the saved values, the lower or the higher wins, and a winner goes on.

    Scenario Outline: After <first>, a copy with <worse> is dropped
      Given the device is running
      And the device has forwarded a request with <first> from "A"
      When "B" broadcasts a copy with <worse>
      Then the device does not forward it
      But the device forwards a copy with <better> from "B"

      Examples:
        | first             | worse               | better            |
        | min hops 4        | min hops 5          | min hops 2        |
        | min cost 20       | min cost 21         | min cost 10       |
        | max cost 20       | max cost 19         | max cost 30       |
        | max bandwidth 256 | max bandwidth 255   | max bandwidth 400 |
        | min bandwidth 255 | min bandwidth 256   | min bandwidth 100 |
        | min hops 4        | min hops 2147483649 | min hops 2        |
        | min hops 4        | min hops 40000      | min hops 2        |

    Scenario Outline: After <first>, a copy with <better> is forwarded
      Given the device is running
      And the device has forwarded a request with <first> from "A"
      Then the device forwards a copy with <better> from "<sender>"

      Examples:
        | first             | better            | sender |
        | min hops 4        | min hops 3        | B      |
        | min hops 5        | min hops 4        | A      |
        | min cost 20       | min cost 19       | B      |
        | max cost 20       | max cost 21       | B      |
        | max bandwidth 255 | max bandwidth 256 | B      |
        | min bandwidth 256 | min bandwidth 255 | B      |

    Scenario: A better copy becomes the one to beat
      Given the device is running
      And the device has forwarded a request with min hops 8 from "A"
      And the device has forwarded a copy with min hops 3 from "B"
      When "C" broadcasts a copy with min hops 5
      Then the device does not forward it
      But the device forwards a copy with min hops 1 from "C"

    Scenario: Every further improvement is forwarded
      Given the device is running
      And the device has forwarded a request with min hops 9 from "A"
      And the device has forwarded a copy with min hops 8 from "B"
      Then the device forwards a copy with min hops 7 from "C"
      And the device forwards a copy with min hops 6 from "A"
      And the device forwards a copy with min hops 5 from "B"
      And the device forwards a copy with min hops 4 from "C"

    Scenario: A worse copy does not become the one to beat
      Given the device is running
      And the device has forwarded a request with min hops 3 from "A"
      And "B" broadcasts a copy with min hops 8
      When "C" broadcasts a copy with min hops 5
      Then the device does not forward it
      But the device forwards a copy with min hops 1 from "C"

    Scenario: Another discovery in between does not make a request new again
      Given the device is running
      And the device has forwarded a request with min hops 3 from "A"
      And the device has forwarded a request with min hops 9 from "C"
      When the talk returns to the first request
      And "B" broadcasts a copy with min hops 5
      Then the device does not forward it
      But the device forwards a copy with min hops 1 from "B"

  @UMESH-FORWARD-d4 @MUST @needs:link-quality @with:uorp
  Rule: Minima and maxima are compared in the request's order, and the first that differs decides
    Basis: section "RREQ (route request) messages", paragraph 1, item 3: the comparisons follow the order in the message, and the next one is made on a tie.

    Scenario Outline: After <first>, a copy with <copy> is forwarded
      Given the device is running
      And the device has forwarded a request with <first> from "A"
      Then the device forwards a copy with <copy> from "B"

      Examples:
        | first                                    | copy                                     |
        | min hops 4, min cost 20                  | min hops 3, min cost 90                  |
        | min cost 20, min hops 4                  | min cost 19, min hops 9                  |
        | min hops 4, min cost 20                  | min hops 4, min cost 19                  |
        | min cost 5, min hops 4, max bandwidth 50 | min cost 5, min hops 4, max bandwidth 51 |
        | cost 5 at most 20, min hops 4            | cost 9 at most 20, min hops 3            |

    Scenario Outline: After <first>, a copy with <copy> is dropped
      Given the device is running
      And the device has forwarded a request with <first> from "A"
      When "B" broadcasts a copy with <copy>
      Then the device does not forward it
      But the device forwards a copy with <best> from "B"

      Examples:
        | first                         | copy                          | best                          |
        | min hops 4, min cost 20       | min hops 5, min cost 2        | min hops 1, min cost 1        |
        | min cost 20, min hops 4       | min cost 21, min hops 2       | min cost 1, min hops 1        |
        | min hops 4, min cost 20       | min hops 4, min cost 21       | min hops 1, min cost 1        |
        | cost 9 at most 20, min hops 4 | cost 5 at most 20, min hops 5 | cost 1 at most 20, min hops 1 |

    Scenario: All values of a better copy are saved, even those that are worse
      Given the device is running
      And the device has forwarded a request with min hops 4, min cost 20 from "A"
      And the device has forwarded a copy with min hops 3, min cost 90 from "B"
      Then the device forwards a copy with min hops 3, min cost 50 from "C"

  @UMESH-FORWARD-d5 @MUST @with:uorp
  Rule: Each node adds one to a hop count, and a cost stays within 127
    Basis: section "Route discovery process", paragraph 3, item 2, and the table of constraints: each node that forwards contributes to a value, type 0 counts hops, and 127 is the highest cost.

    Scenario Outline: A request with <before> goes on with <after>
      Given the device is running
      When the device forwards a request with <before> from "A"
      Then the device forwards it with <after>

      Examples:
        | before                       | after                        |
        | min hops 0                   | min hops 1                   |
        | min hops 127                 | min hops 128                 |
        | min hops 2, hops 2 at most 9 | min hops 3, hops 3 at most 9 |

    Scenario: A better copy goes on with its own count
      Given the device is running
      And the device has forwarded a request with min hops 8 from "A"
      When the device forwards a copy with min hops 3 from "B"
      Then the device forwards it with min hops 4

    @needs:link-quality
    Scenario Outline: A dear link does not take <constraint> over the maximum
      Given the device is running
      And the link to "A" has cost 10 and bandwidth 100
      When "A" broadcasts a request with <constraint>
      Then any copy that it forwards has cost from <least> to 127
      But the device forwards a request with min cost 100 from "A"

      Examples:
        | constraint           | least |
        | min cost 118         | 118   |
        | max cost 127         | 127   |
        | cost 118 at most 127 | 118   |

    Scenario Outline: A count of <hops> hops does not wrap
      Given the device is running
      When "A" broadcasts a request with min hops <hops>
      Then any copy that it forwards has hops from 128 to 4294967295
      But the device forwards a request from "A"

      Examples:
        | hops  |
        | 255   |
        | 65535 |

  @UMESH-FORWARD-d6 @INFO @with:uorp
  Rule: The link that a request came over adds its cost and bounds its bandwidth, and an equal copy is dropped

    @needs:link-quality
    Scenario Outline: Over a link of cost 10 and bandwidth 100, <before> becomes <after>
      Given the device is running
      And the link to "A" has cost 10 and bandwidth 100
      And the link to "B" has cost 3 and bandwidth 7
      When "A" broadcasts a request with <before>
      Then the device forwards it with <after>

      Examples:
        | before            | after             |
        | min cost 5        | min cost 15       |
        | min cost 120      | min cost 127      |
        | max bandwidth 500 | max bandwidth 100 |
        | max bandwidth 60  | max bandwidth 60  |
        | min type 9 40     | min type 9 40     |

    @needs:link-quality
    Scenario: Copies are compared with their last link included
      Given the device is running
      And the link to "A" has cost 50 and bandwidth 100
      And the link to "B" has cost 1 and bandwidth 100
      And the device has forwarded a request with min cost 5 from "A"
      Then the device forwards a copy with min cost 20 from "B"

    Scenario: A copy that ties on all constraints is dropped
      Given the device is running
      And the device has forwarded a request with min hops 4, hops 4 at most 9 from "A"
      When "B" broadcasts a copy with min hops 4, hops 4 at most 9
      Then the device does not forward it
      But the device forwards a copy with min hops 3, hops 3 at most 9 from "B"

  @UMESH-FORWARD-d7 @INFO @with:uorp
  Rule: A request or reply that is cut short leaves the table of discoveries as it was

    Scenario: A request that is cut short does not keep a whole copy out
      Given the device is running
      And the device has forwarded a request from "A"
      When "A" broadcasts a request that ends before its last threshold with min hops 1, hops 1 at most 9
      Then the device forwards a copy with min hops 3, hops 3 at most 9 from "B"

    Scenario: A reply that is cut short leaves the request open
      Given the device is running
      And the device has forwarded a request with min hops 5 from "A"
      When "B" sends a reply that ends before its label
      Then the device forwards a copy with min hops 1 from "C"

  @UMESH-FORWARD-d8 @SHOULD @needs:link-quality @with:uorp
  Rule: A link that costs something makes a route dearer, and no route is wider than its narrowest link

    Scenario: A request crosses a dear and narrow link
      Given the device is running
      And the link to "A" has cost 10 and bandwidth 100
      When the device forwards a request with min cost 5, max bandwidth 500, bandwidth 60 at least 50 from "A"
      Then the device keeps to UMESH-FORWARD-d8
