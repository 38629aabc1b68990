Feature: Route error types
  The uMesh specification (iqyx/projects, umesh/spec.md), section "Route error types".

  @UMESH-ERRTYPE-1 @MUST @needs:labelled-data @with:uorp
  Rule: The error for an invalid label has at least one label parameter

    Scenario: Data arrives with an unknown label
      Given the device is running
      When data with a label that the device never gave arrives from "A"
      And the device reports an invalid label to "A"
      Then each of its errors has a label parameter

  @UMESH-ERRTYPE-2 @MUST @needs:neighbour-lost @with:uorp
  Rule: The error for a broken link has at least one label parameter

    Scenario: The link to a next hop breaks
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 7
      When the link to "B" breaks
      And the device reports a broken link to "A"
      Then each of its errors has a label parameter

  @UMESH-ERRTYPE-d1 @MUST @needs:labelled-data @with:uorp
  Rule: Data with a label that leads nowhere earns its sender error 0, with that label

    Scenario: The device has no routes
      Given the device is running
      When data with a label that the device never gave arrives from "A"
      Then the device reports that label to "A" as invalid

    Scenario: The label has 32 bits
      Given the device is running
      When data with a 32-bit label that the device never gave arrives from "A"
      Then the device reports that label to "A" as invalid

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

    Scenario: Three routes cross the link
      Given the device is running
      And a route runs from "A" through the device to "C", whose label is 77
      And a route runs from "B" through the device to "C", whose label is 78
      And a route runs from "A" through the device to "C", whose label is 79
      When the link to "C" breaks
      Then the device reports a broken link to the previous hop of route 1, with its label
      And the device reports a broken link to the previous hop of route 2, with its label
      And the device reports a broken link to the previous hop of route 3, with its label

    Scenario: A route over another link lives on
      Given the device is running
      And a route runs from "A" through the device to "B", whose label is 77
      And a route runs from "A" through the device to "C", whose label is 78
      When the link to "C" breaks
      Then the device reports nothing about route 1
      But the device reports a broken link to the previous hop of route 2, with its label
      Then data on route 1 goes on to "B" with label 77
