Feature: RERR (route error) messages
  The uMesh specification (iqyx/projects, umesh/spec.md), section "RERR (route error) messages".

  @UMESH-RERR-1 @MUST @with:uorp
  Rule: A route error has the type bits 010

    @needs:labelled-data
    Scenario: The error for an invalid label
      Given the device is running
      When data with a label that the device never gave arrives from "A"
      And the device sends a uORP message in return
      Then what the device sends next has the type of an RERR

    @needs:neighbour-lost
    Scenario: The error for a broken link
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When the link to "B" breaks
      Then what the device sends next has the type of an RERR

  @UMESH-RERR-2 @MUST @needs:labelled-data @needs:neighbour-lost @with:uorp
  Rule: The reserved bit of an error's header is sent as 0

    Scenario: Both kinds of error have it so
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "B", whose label is 8
      When data with a label that the device never gave arrives from "A"
      And the device has had time to react
      And the link to "B" breaks
      And the device reports a broken link to "A"
      Then all that it has sent has 0 in the reserved bit of the RERR header

    Scenario: An error that is passed on has it so, even if it came otherwise
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When "B" sends an error for label 7 with its reserved bits set
      Then all that it has sent has 0 in the reserved bit of the RERR header

  @UMESH-RERR-3 @MUST @needs:labelled-data @needs:neighbour-lost @with:uorp
  Rule: The extension bit of a parameter's header is sent as 0

    Scenario: Both kinds of error have it so
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "B", whose label is 8
      When data with a label that the device never gave arrives from "A"
      And the device has had time to react
      And the link to "B" breaks
      And the device reports a broken link to "A"
      Then all that it has sent has 0 in the extension bit of each parameter

    Scenario: An error that is passed on has it so, even if it came otherwise
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When "B" sends an error for label 7 with its extension bits set
      Then all that it has sent has 0 in the extension bit of each parameter

  @UMESH-RERR-4 @MUST @needs:labelled-data @needs:neighbour-lost @with:uorp
  Rule: The three reserved bits of a parameter's header are sent as 0

    Scenario: Both kinds of error have it so
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "B", whose label is 8
      When data with a label that the device never gave arrives from "A"
      And the device has had time to react
      And the link to "B" breaks
      And the device reports a broken link to "A"
      Then all that it has sent has 0 in the reserved bits of each parameter

    Scenario: An error that is passed on has it so, even if it came otherwise
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When "B" sends an error for label 7 with its reserved bits set
      Then all that it has sent has 0 in the reserved bits of each parameter

  @UMESH-RERR-d1 @MUST @needs:labelled-data @with:uorp
  Rule: An error is a header with its error type, and then whole parameters
    Basis: section "RERR packet structure", the table of fields: after the header, each parameter is a header byte and a value.

    Scenario: The device's error can be read
      Given the device is running
      When data with a label that the device never gave arrives from "A"
      And the device sends a uORP message in return
      Then the device reports an invalid label to "A"

    @needs:neighbour-lost
    Scenario: So can the one for a broken link
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When the link to "B" breaks
      And the device has had time to react
      Then the device keeps to UMESH-RERR-d1

  @UMESH-RERR-d2 @INFO @needs:labelled-data @with:uorp
  Rule: An error from a route's next hop ends the route, and travels on to its source

    Scenario Outline: The next hop reports <error>
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "B", whose label is 8
      When "B" reports <error> for label 7
      Then the device reports an error to the previous hop of route 1, with its label
      And the device reports nothing about route 2
      When data arrives on route 1
      Then the device reports an invalid label to the previous hop of route 1, with its label

      Examples:
        | error            |
        | a broken link    |
        | an invalid label |

    Scenario: An error that is cut short changes nothing
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And data on route 1 goes on to "B" with label 7
      When "B" sends a route error of type 1 with label 7 and a further parameter that is cut short
      Then the device reports nothing about route 1
      And data on route 1 goes on to "B" with label 7

    Scenario: Another neighbour's label is not the route's
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      And a route runs from "A" through the device to "C", whose label is 7
      When "C" reports a broken link for label 7
      Then the device reports nothing about route 1
      But the device reports an error to the previous hop of route 2, with its label

    @needs:discover
    Scenario Outline: The source learns that <news>
      Given the device is running
      And the device is asked for a route
      And it broadcasts a request for that address
      And "A" replies with label 7
      And the device reports a route through "A" with label 7
      When <news>
      Then the device reports that the route is lost

      Examples:
        | news                                  |
        | "A" reports a broken link for label 7 |
        | the link to "A" breaks                |
