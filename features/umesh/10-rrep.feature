Feature: RREP (route response) messages
  The uMesh specification (iqyx/projects, umesh/spec.md), section "RREP (route response) messages".

  @UMESH-RREP-1 @MUST @with:uorp
  Rule: A route response has the type bits 001

    Scenario: The owner's reply
      Given the device owns an address
      When "A" broadcasts a request for the device's address
      Then what the device sends next has the type of an RREP

    Scenario: A reply that is passed on
      Given the device is running
      And the device has forwarded a request from "A"
      When "B" replies with label 7
      Then what the device sends next has the type of an RREP

  @UMESH-RREP-2 @MUST @with:uorp
  Rule: The four reserved bits of a response's header are sent as 0

    Scenario: The owner's reply has it so
      Given the device owns an address
      When the device answers a request for the device's address with min hops 1, hops 1 at most 9 from "A"
      Then all that it has sent has 0 in the reserved bits of the RREP header

    Scenario: Replies that are passed on have it so, even after one that had not
      Given the device is running
      And the device has forwarded a request from "A"
      And "B" sends a reply with hops 4, cost 9, bandwidth 200 and its reserved bits set
      And the device has had time to react
      When a route runs from "A" through the device to "B", whose label is 7
      Then all that it has sent has 0 in the reserved bits of the RREP header

  @UMESH-RREP-3 @MUST @with:uorp
  Rule: The extension bit of a property's header is sent as 0

    Scenario: The owner's reply has it so
      Given the device owns an address
      When the device answers a request for the device's address with hops 1 at most 9, min cost 3, max bandwidth 90, bandwidth 90 at least 1 from "A"
      Then all that it has sent has 0 in the extension bit of each property

    Scenario: Replies that are passed on have it so, even after one that had not
      Given the device is running
      And the device has forwarded a request from "A"
      And "B" sends a reply with hops 4, cost 9, bandwidth 200 and its extension bits set
      And the device has had time to react
      When a route runs from "A" through the device to "B", whose label is 7
      Then all that it has sent has 0 in the extension bit of each property

  @UMESH-RREP-4 @MUST @with:uorp
  Rule: The three reserved bits of a property's header are sent as 0

    Scenario: The owner's reply has it so
      Given the device owns an address
      When the device answers a request for the device's address with hops 1 at most 9, min cost 3, max bandwidth 90, bandwidth 90 at least 1 from "A"
      Then all that it has sent has 0 in the reserved bits of each property

    Scenario: Replies that are passed on have it so, even after one that had not
      Given the device is running
      And the device has forwarded a request from "A"
      And "B" sends a reply with hops 4, cost 9, bandwidth 200 and its reserved bits set
      And the device has had time to react
      When a route runs from "A" through the device to "B", whose label is 7
      Then all that it has sent has 0 in the reserved bits of each property

  @UMESH-RREP-d1 @MUST @with:uorp
  Rule: The owner of an address answers the neighbour that brought the request, with the request's id and a label
    Basis: section "Route discovery process", paragraph 1, sentence 5, and section "RREP packet structure": the owner answers towards the hop before it, with an id and a label.

    Scenario: Two neighbours ask in turn
      Given the device owns an address
      Then the device answers a request for the device's address from "A"
      And the device answers a request for the device's address with min hops 5, hops 5 at most 9 from "B"

    Scenario: One neighbour asks again, with an id of 32 bits
      Given the device owns an address
      And the device answers a request for the device's address from "A"
      Then the device answers a request for the device's address whose id has 32 bits from "A"

    Scenario: The neighbour has a TID of 32 bits
      Given the device owns an address
      And "A" has the TID 4000000077
      And the device has accepted a broadcast from "A"
      Then the device answers a request for the device's address from "A"

    @needs:configure
    Scenario Outline: The length of the address is <size>
      Given the device owns an address of <size> bytes
      Then the device answers a request for the device's address from "A"

      Examples:
        | size |
        | 1    |
        | 16   |
        | 17   |
        | 64   |

  @UMESH-RREP-d2 @MUST @with:uorp
  Rule: No node but the owner of the address answers a request
    Basis: section "RREP (route response) messages", paragraph 1, sentences 1 and 2: a response starts at the owner, and a relay cannot give one.

    Scenario Outline: A request <address> gets no reply
      Given the device owns an address
      When "A" broadcasts a request <address>
      Then the device sends no reply
      But the device answers a request for the device's address from "A"

      Examples:
        | address                                       |
        | for an address that differs in its first byte |
        | for an address that differs in its last byte  |
        | for an address that is one byte shorter       |
        | for an address that is one byte longer        |

    @needs:configure
    Scenario: The end of a long address counts
      Given the device owns an address of 64 bytes
      When "A" broadcasts a request for an address that differs in its last byte
      Then the device sends no reply
      But the device answers a request for the device's address from "A"

    @needs:configure
    Scenario: A zero byte does not end an address
      Given the device is running with "address=2a001755"
      When "A" broadcasts a request for an address that differs in its last byte
      Then the device sends no reply
      But the device answers a request for the device's address from "A"

    Scenario: A node that has a route to the address does not answer for it
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When "C" broadcasts a request for the same address
      Then the device sends no reply
      But the device passes a reply from "B" on to "C"

    @needs:discover
    Scenario: Nor does a node that has found the route for itself
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      And "B" replies with label 7
      And the device reports a route through "B" with label 7
      When "C" broadcasts a request for the same address
      Then the device sends no reply
      But the device passes a reply from "B" on to "C"

  @UMESH-RREP-d3 @MUST @with:uorp
  Rule: A reply is passed back to the neighbour that brought the best copy of its request
    Basis: section "RREP (route response) messages", paragraph 2, sentence 2, and the table of functions: a relay sends the response towards the source, and of two routes the better one is selected.

    Scenario Outline: The <which> of two copies was better
      Given the device is running
      And the device has forwarded a request with min hops 4 from "A"
      And "B" broadcasts a copy with min hops <hops>
      And the device has had time to react
      When "C" replies with label 7
      Then the device sends a reply to "<best>"
      And the device sends no other reply

      Examples:
        | which  | hops | best |
        | first  | 6    | A    |
        | second | 2    | B    |

    Scenario: The third of three copies was the best
      Given the device is running
      And the device has forwarded a request with min hops 6 from "A"
      And the device has forwarded a copy with min hops 4 from "B"
      And the device has forwarded a copy with min hops 2 from "C"
      Then the device passes a reply from "D" on to "C"

    Scenario: A copy that fails its threshold does not become the way back
      Given the device is running
      And the device has forwarded a request with min hops 4, hops 4 at most 9 from "A"
      And "B" broadcasts a copy with min hops 2, hops 12 at most 9
      And the device has had time to react
      When "C" replies with label 7
      Then the device sends a reply to "A"
      And the device sends no other reply

    Scenario: A reply keeps all 32 bits of the id
      Given the device is running
      And the device has forwarded a request whose id has 32 bits from "A"
      Then the device passes a reply from "B" on to "A"

    Scenario: Ids that differ in bit 31 only keep their own ways back
      Given the device is running
      And the device has forwarded a request whose id has 32 bits from "A"
      And the device has forwarded a request whose id differs in bit 31 only from "B"
      Then the device passes a reply from "C" on to "B"
      When the talk returns to the first request
      Then the device passes a reply from "C" on to "A"

    Scenario: A reply without properties is passed on
      Given the device is running
      And the device has forwarded a request from "A"
      When "B" replies without properties
      Then the device sends a reply to "A"

    Scenario: The way back is a TID of 32 bits
      Given the device is running
      And "A" has the TID 4000000077
      And the device has forwarded a request from "A"
      Then the device passes a reply from "B" on to "A"

    Scenario: Two discoveries keep their own ways back
      Given the device is running
      And the device has forwarded a request from "A"
      And the device has forwarded a request from "B"
      Then the device passes a reply from "C" on to "B"
      When the talk returns to the first request
      Then the device passes a reply from "C" on to "A"

    Scenario Outline: Nothing is passed on when "B" <mistake>
      Given the device is running
      And the device has forwarded a request from "A"
      When "B" <mistake>
      Then the device sends no reply
      But a route runs from "C" through the device to "B", whose label is 7

      Examples:
        | mistake                                  |
        | replies to a request that was never made |
        | sends a reply that ends before its label |

    @needs:configure
    Scenario: A reply's second header byte is not taken for its id
      Given the device is running
      And the device has forwarded a request whose id is 0 from "A"
      When "B" sends a reply to request 8192 with label 0, hops 4, cost 9, bandwidth 200 and a second header byte of 0
      Then the device sends no reply
      But the device passes a reply from "B" on to "A"

    @needs:neighbour-lost
    Scenario: Another link's loss does not keep a route from forming
      Given the device is running
      And the device has accepted a broadcast from "C"
      And the device has forwarded a request from "A"
      When the link to "C" breaks
      Then the device passes a reply from "B" on to "A"

    Scenario: A reply with label 0 is passed on
      Given the device is running
      And the device has forwarded a request from "A"
      When "B" replies with label 0
      Then the device sends a reply to "A"

  @UMESH-RREP-d4 @MUST @with:uorp
  Rule: Once a reply has passed, a node forwards no further copy of that request
    Basis: section "RREP (route response) messages", paragraph 2, sentence 1: once a relay has the response, it passes on no more requests of that discovery.

    Scenario: A better copy comes too late
      Given the device is running
      And the device has forwarded a request with min hops 5 from "A"
      And the device passes a reply from "B" on to "A"
      When "C" broadcasts a copy with min hops 1
      Then the device does not forward it
      But the device has forwarded a request with min hops 5 from "A"
      And the device forwards a copy with min hops 1 from "C"

    Scenario: A better copy from the way back comes too late as well
      Given the device is running
      And the device has forwarded a request with min hops 5 from "A"
      And the device passes a reply from "B" on to "A"
      When "A" broadcasts a copy with min hops 1
      Then the device does not forward it
      But the device forwards a request from "A"

    Scenario: The reply to one request leaves another open
      Given the device is running
      And the device has forwarded a request with min hops 5 from "A"
      When a route runs from "A" through the device to "B", whose label is 7
      And the talk returns to the first request
      Then the device forwards a copy with min hops 1 from "C"

  @UMESH-RREP-d5 @SHOULD @with:uorp
  Rule: Each node on the path gives the route a label of its own, which stands for the next hop and its label

    Scenario: Two next hops chose the same label
      Given the device is running
      When a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "C", whose label is 7
      Then the device has given each route a label of its own

    @needs:labelled-data
    Scenario: Data follows its label
      Given the device owns an address
      When a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "B", whose label is 4000000300
      And a route runs from "C" through the device to "A", whose label is 7
      And the device answers a request for the device's address from "A"
      Then data on route 1 goes on to "B" with label 7
      And data on route 2 goes on to "B" with label 4000000300
      And data on route 3 goes on to "A" with label 7
      And data on route 4 ends at the device
      And data on route 1 goes on to "B" with label 7

    @needs:labelled-data
    Scenario: The next hop has a TID of 32 bits, and chose label 0
      Given the device is running
      And "B" has the TID 4000000077
      And the device has accepted a packet from "B"
      And the device has forwarded a request from "A"
      When "B" replies with label 0
      Then the device sends a reply to "A"
      And data on route 1 goes on to "B" with label 0

    @needs:labelled-data
    Scenario: Two routes lead to one address
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When the device forwards a request for the same address from "A"
      And the device passes a reply from "C" on to "A"
      Then data on route 1 goes on to "B" with label 7
      And data on route 2 goes on to "C" with label 1

    @needs:labelled-data @needs:neighbour-lost
    Scenario: After a route has ended, a new one takes no living route's label
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "C", whose label is 8
      And the link to "B" breaks
      And the device has had time to react
      And data on route 2 goes on to "C" with label 8
      When a route runs from "A" through the device to "D", whose label is 9
      Then data on route 2 goes on to "C" with label 8
      And data on route 3 goes on to "D" with label 9

    @needs:labelled-data
    Scenario: The label leads to the owner
      Given the device owns an address
      When the device answers a request for the device's address from "A"
      Then data on route 1 ends at the device

  @UMESH-RREP-d6 @INFO @with:uorp
  Rule: The owner answers the best copy that meets the thresholds, and a route follows a neighbour to its new TID

    Scenario: A better copy is answered too
      Given the device owns an address
      And "A" broadcasts a request for the device's address with min hops 5
      Then the device answers a copy with min hops 2 from "B"

    Scenario: A worse copy is not answered
      Given the device owns an address
      And the device answers a request for the device's address with min hops 2 from "A"
      When "B" broadcasts a copy with min hops 5
      Then the device sends no reply
      But the device answers a copy with min hops 1 from "C"

    Scenario: A request that fails its threshold is not answered
      Given the device owns an address
      When "A" broadcasts a request for the device's address with hops 4 at most 3
      Then the device sends no reply
      But the device answers a copy with hops 2 at most 3 from "B"

    Scenario: The reply describes the route
      Given the device owns an address
      When the device answers a request for the device's address with min hops 2 from "A"
      Then a hop count among its properties is 3

    @needs:neighbour-renamed
    Scenario: Both neighbours on a route take new TIDs
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When "A" takes a new TID, and the device is told
      And "B" takes a new TID, and the device is told
      Then data on route 1 goes on to "B" with label 7
      When the link to "B" breaks
      Then the device reports a broken link to the previous hop of route 1, with its label
