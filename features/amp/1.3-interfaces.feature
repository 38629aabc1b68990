Feature: Interfaces
  draft-schulte-amp-mesh-protocol-00, section 1.3

  @AMP-1.3-1 @AMP-2.1-1 @MUST @declared
  Rule: The link layer carries frames both ways between neighbours

  @AMP-1.3-2 @MUST @declared
  Rule: The link layer can carry 1024 bytes in one frame

  @AMP-1.3-d1 @MUST @declared
  Rule: The link layer keeps track of each link's state by itself, and tells the node
    Basis: section 1.3, paragraph 1, sentence 3: every connection needs a link state that is kept up without the node's help.

  @AMP-1.3-d2 @SHOULD @with:routing
  Rule: The application can learn whether a node can be reached, and how many hops away it is

    @needs:locate
    Scenario: A neighbour, and a node that has been heard from
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application asks how far away "B" is
      Then the application learns that "B" is 1 hop away
      When the device has learnt a route to "X", 4 hops away through "B"
      And its reply time passes
      And the application asks how far away "X" is
      Then the application learns that "X" is 4 hops away

    @needs:locate
    Scenario: A node that has to be found first
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the application asks how far away "X" is
      And the device sends "B" a ROUTE_DISCOVERY to "X"
      And "B" sends a ROUTE_REPLY from "X" with hop count 1
      Then the application learns that "X" is 2 hops away

    @needs:locate
    Scenario: A node that does not reply
      Given the neighbour "A"
      And the device has joined through "A"
      When the application asks how far away "X" is
      Then the application learns that "X" cannot be reached

    @needs:locate
    Scenario: The device has no address yet
      Given the neighbour "A"
      And the device starts
      When the application tries to find "X"
      Then the device sends no ROUTE_DISCOVERY from "::"
      But the device can join through "A"
      And the application asks how far away "A" is
      And the application learns that "A" is 1 hop away

    @needs:locate
    Scenario Outline: The application names <address>
      Given the neighbour "A"
      And the device has joined through "A"
      When the application tries to find "<address>"
      Then the device sends no ROUTE_DISCOVERY to "<address>"
      But the application asks how far away "A" is
      And the application learns that "A" is 1 hop away

      Examples:
        | address             |
        | ::                  |
        | ffff:ffff:ffff:ffff |

  @AMP-1.3-d3 @INFO
  Rule: The application learns the node's address

    @needs:configure
    Scenario: The device joins, and loses its address again
      Given the neighbour "A"
      When the device has joined through "A" with 1::1+100
      Then the application learns that the device's address is "1::1"
      When "A" sends a POOL_REVOKED with 1::1+100
      Then the application learns that the device's address is "::"
