Feature: Route error types
  The uMesh specification (iqyx/projects, umesh/spec.md), section "Route error types".

  @UMESH-ERRTYPE-1 @MUST @needs:labelled-data @with:uorp
  Rule: The error for an invalid label has at least one label parameter

    Scenario: Data arrives with an unknown label
      Given the device is running
      When data with a label that the device never gave arrives from "A"
      And the device sends a uORP message in return
      And the device has had time to react
      Then each of its errors has a label parameter

  @UMESH-ERRTYPE-2 @MUST @needs:neighbour-lost @with:uorp
  Rule: The error for a broken link has at least one label parameter

    Scenario: The link to a next hop breaks
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When the link to "B" breaks
      And the device reports a broken link to "A"
      Then each of its errors has a label parameter

    Scenario: Links break that are no route's next hop
      Given the device is running
      And the device has accepted a broadcast from "C"
      And a route runs from "A" through the device to "B", whose label is 7
      When the link to "C" breaks
      And the device has had time to react
      Then each of its errors has a label parameter
      When the link to "A" breaks
      And the device has had time to react
      Then each of its errors has a label parameter

  @UMESH-ERRTYPE-d1 @SHOULD @needs:labelled-data @with:uorp
  Rule: Data with a label that leads nowhere earns its sender error 0, with that label

    Scenario: The device has no routes
      Given the device is running
      When data with a label that the device never gave arrives from "A"
      Then the device reports that label to "A" as invalid

    Scenario: The label has 32 bits
      Given the device is running
      When data with label 4000000300 arrives from "A"
      Then the device reports that label to "A" as invalid

    Scenario: A second neighbour, with a TID of 32 bits, is told too
      Given the device is running
      And "B" has the TID 4000000077
      And the device has accepted a packet from "B"
      And data with a label that the device never gave arrives from "A"
      And the device reports that label to "A" as invalid
      And the device has had time to react
      When data with a label that the device never gave arrives from "B"
      Then the device reports that label to "B" as invalid

    Scenario Outline: The label differs from a valid one in bit <bit> only
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When data arrives with the label of route 1, but for bit <bit>
      Then the device reports that label to "A" as invalid

      Examples:
        | bit |
        | 8   |
        | 31  |

    Scenario: A valid label earns no error
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When data arrives on route 1
      Then the device reports nothing about route 1
      But data with a label that the device never gave arrives from "A"
      And the device reports that label to "A" as invalid

    @needs:neighbour-lost
    Scenario: The label's route was broken earlier
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And the link to "B" breaks
      And the device has had time to react
      When data arrives on route 1
      Then the device reports an invalid label to the previous hop of route 1, with its label

  @UMESH-ERRTYPE-d2 @MUST @needs:neighbour-lost @with:uorp
  Rule: When a link breaks, the previous hop of every route over it gets error 1, with its label
    Basis: section "Route error types", row 2, sentence 2: unasked, error 1 goes to the previous hop of every route that used the link.

    Scenario: Three routes cross the link
      Given the device is running
      And a route runs from "A" through the device to "C", whose label is 77
      And a route runs from "B" through the device to "C", whose label is 78
      And a route runs from "A" through the device to "C", whose label is 79
      And the routes have different labels
      When the link to "C" breaks
      Then the device reports a broken link to the previous hop of route 1, with its label
      And the device reports a broken link to the previous hop of route 2, with its label
      And the device reports a broken link to the previous hop of route 3, with its label

    Scenario: A route over another link lives on
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 77
      And a route runs from "A" through the device to "C", whose label is 78
      And the routes have different labels
      When the link to "C" breaks
      Then the device reports nothing about route 1
      But the device reports a broken link to the previous hop of route 2, with its label
      Then route 1 carries data

    Scenario: Two links break in turn, to TIDs that differ in bit 31 only
      Given the device is running
      And "B" has the TID 77
      And "C" has the TID 2147483725
      And "A" has the TID 4000000078
      And the device has accepted a packet from "C"
      And a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "C", whose label is 8
      And the routes have different labels
      When the link to "B" breaks
      Then the device reports a broken link to the previous hop of route 1, with its label
      When the device has had time to react
      And the link to "C" breaks
      Then the device reports a broken link to the previous hop of route 2, with its label

    @needs:labelled-data
    Scenario: Many routes cross the link
      Given the device is running
      And as many routes as the device holds, up to 20, run from "A" through it to "B"
      And the routes have different labels
      When the link to "B" breaks
      Then the device reports a broken link to the previous hop of each route, with its label
