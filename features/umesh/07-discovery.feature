Feature: Route discovery process
  The uMesh specification (iqyx/projects, umesh/spec.md), section "Route discovery process".

  @UMESH-DISCOVERY-d1 @MUST @needs:discover @with:uorp
  Rule: A source broadcasts a request with the address and the constraints that it seeks
    Basis: section "RREQ (route request) messages", paragraph 1, sentences 1 and 3: the node that wants a route puts what it needs into a request, and sends that to all neighbours.

    Scenario Outline: A search with <constraints>
      Given the device is running
      When the device is asked for a route with <constraints>
      Then it broadcasts a request for that address
      And each of its attempts has those constraints, in that order

      Examples:
        | constraints                                                  |
        | min hops                                                     |
        | hops at most 200, min cost                                   |
        | max bandwidth, cost at most 100, min hops                    |
        | bandwidth at least 20, max cost                              |
        | min cost, bandwidth at least 70000, min hops, cost at most 9 |

    Scenario: A further attempt seeks the same
      Given the device is running
      And the device is asked for a route with bandwidth at least 20, min cost
      And it broadcasts a request for that address
      When the search runs its course
      Then each of its attempts has those constraints, in that order

  @UMESH-DISCOVERY-d2 @MUST @needs:discover @with:uorp
  Rule: Each discovery has a request id of its own
    Basis: section "RREQ (route request) messages", paragraph 1, sentence 2: no two discoveries share an id.

    Scenario: Discoveries that overlap, and one after a success
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      When the device is asked for a route
      And it broadcasts a request for that address
      Then the request has an id that the device has not used before
      When "A" replies with label 7
      And the device is asked for a route
      And it broadcasts a request for that address
      Then the request has an id that the device has not used before

    Scenario: The same address is sought again after a success
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      And "A" replies with label 7
      And the device has had time to react
      When the device is asked for the same route again
      Then any request that follows has an id that the device has not used before

    Scenario: The same address is sought again after a failure
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      And the search runs its course
      When the device is asked for the same route again
      Then any request that follows has an id that the device has not used before

    @needs:configure
    Scenario: A change of TID does not start the ids anew
      Given the device is set to change its TID
      And the device is asked for a route
      And it broadcasts a request for that address
      And "A" replies with label 7
      And the device has had time to react
      When its TID has changed
      And the device is asked for a route
      And it broadcasts a request for that address
      Then the request has an id that the device has not used before

  @UMESH-DISCOVERY-d3 @SHOULD @needs:discover @with:uorp
  Rule: An unanswered search is repeated after waits that grow

    Scenario: Nobody answers
      Given the device is running
      When the device is asked for a route
      And it broadcasts a request for that address
      And the search runs its course
      Then it has tried again, and its wait has grown by half or more

    Scenario: Another search's success does not end it
      Given the device is running
      And the device is asked for a route to an address of 40 bytes
      And it broadcasts a request for that address
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device has not given the first search up
      When "A" replies with label 7
      And the talk returns to the first search
      And the search runs its course
      Then it has tried again, and its wait has grown by half or more

  @UMESH-DISCOVERY-d4 @SHOULD @needs:discover @with:uorp
  Rule: A search starts in a small circle, which widens while nobody answers

    Scenario: Nobody answers
      Given the device is running
      When the device is asked for a route
      And it broadcasts a request for that address
      And the search runs its course
      Then it has tried again, with a hop limit that started small and grew

  @UMESH-DISCOVERY-d5 @MUST @needs:discover @with:uorp
  Rule: The reply to its request gives a source the next hop and the label of its route
    Basis: section "RREP (route response) messages", paragraph 3, sentence 1: the response brings the label to the node that asked for the route.

    Scenario Outline: A reply with label <label>
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      When "B" replies with label <label>
      Then the device reports a route through "B" with label <label>

      Examples:
        | label      |
        | 0          |
        | 7          |
        | 300        |
        | 4000000300 |

    Scenario: A reply to another request gives no route
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      When "A" replies to a request that was never made
      Then the device reports no route yet
      But the device is asked for a route
      And it broadcasts a request for that address
      And "A" replies with label 7
      And the device reports a route through "A" with label 7

    Scenario: A reply without properties, from a TID of 32 bits
      Given the device is running
      And "B" has the TID 4000000077
      And the device has accepted a packet from "B"
      And the device is asked for a route
      And it broadcasts a request for that address
      When "B" replies without properties
      Then the device reports a route through "B" with label 1

    Scenario: Two searches each get their own route
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device has not given the first search up
      When the talk returns to the first search
      And "A" replies with label 7
      And the reply has not crossed with a further attempt
      Then the device reports a route through "A" with label 7

    Scenario: A reply to a further attempt gives a route too
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      When the device tries again under a new id
      And "B" replies with label 7
      Then the device reports a route through "B" with label 7

  @UMESH-DISCOVERY-d6 @SHOULD @needs:discover @with:uorp
  Rule: A source knows its own request when a neighbour floods it back

    Scenario: The device's own request returns
      Given the device is running
      And the device is asked for a route with min hops
      And it broadcasts a request for that address
      When "A" floods it back after 1 hop
      Then the device does not forward it
      But the device forwards a request from "A"

    Scenario: A further attempt returns
      Given the device is running
      And the device is asked for a route with min hops
      And it broadcasts a request for that address
      When the device tries again under a new id
      And "A" floods it back after 1 hop
      Then the device does not forward it
      But the device forwards a request from "A"

  @UMESH-DISCOVERY-d7 @INFO @needs:discover @with:uorp
  Rule: A search starts from neutral values, and ends in a route or in word that there is none

    Scenario: The first values
      Given the device is running
      When the device is asked for a route with min hops, min cost, bandwidth at least 20
      Then the request starts with no hops, no cost and bandwidth to spare

    Scenario: Nobody answers
      Given the device is running
      When the device is asked for a route with min cost
      And it broadcasts a request for that address
      Then the device has reported that there is no route

    Scenario: Somebody answers
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      When "A" replies with label 7
      And the device reports a route through "A" with label 7
      And the search runs its course
      Then the device has not reported that there is no route

  @UMESH-DISCOVERY-d8 @SHOULD @needs:discover @needs:reboot @with:uorp
  Rule: A power cycle does not start the request ids anew, since other nodes may still hold them

    Scenario: Seven lives of one search each
      Given the device is running
      When the device is asked for a route
      And it broadcasts a request for that address
      And the device is power-cycled
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device is power-cycled
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device is power-cycled
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device is power-cycled
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device is power-cycled
      And the device is asked for a route
      And it broadcasts a request for that address
      And the device is power-cycled
      And the device is asked for a route
      And it broadcasts a request for that address
      Then the device keeps to UMESH-DISCOVERY-d8
