Feature: MLE in a mixed mesh
  Two devices and reference nodes share a radio channel and a key, under
  draft-kelsey-intarea-mesh-link-establishment-04. Only nodes with a link between them are in range.

  @MLE-MESH-1 @MUST
  Rule: Neighbours form a link in both directions

    Scenario: One request leads to a link both ways
      Given the devices under test are "asker" and "neighbour"
      And the mesh "asker - neighbour"
      And every node has started with the network's key
      When "asker" asks "neighbour" for a link
      Then "neighbour" accepts the request of "asker"
      And "neighbour" gets a link to "asker" in return, asking for it if it has not yet
      And "asker" and "neighbour", if they advertise, list each other as linked both ways

  @MLE-MESH-2 @SHOULD
  Rule: The advertised IDR follows the real loss in that direction

    Scenario: Half of the incoming frames are lost
      Given the devices under test are "talker" and "listener"
      And the mesh "talker - listener"
      And "listener" estimates IDR from the frame counters of "talker"
      And every node has started with the network's key
      And "talker" and "listener" have linked both ways
      When the link from "talker" to "listener" loses 50% of its frames
      And "talker" has advertised 64 times
      Then "listener" reports a mean IDR from 1.4 to 2.8 for "talker"

    Scenario: Half of the outgoing frames are lost, and none of the incoming
      Given the devices under test are "talker" and "listener"
      And the mesh "talker - listener"
      And "listener" estimates IDR from the frame counters of "talker"
      And every node has started with the network's key
      And "talker" and "listener" have linked both ways
      When the link from "listener" to "talker" loses 50% of its frames
      And "talker" has advertised 32 times
      Then "listener" reports a mean IDR from 1.0 to 1.25 for "talker"

  @MLE-MESH-3 @MUST
  Rule: A change of channel reaches every node, and takes effect after its delay

    Scenario: The announcer's neighbours move together
      Given the devices under test are "announcer" and "listener"
      And the mesh "listener - announcer - bystander"
      And every node has started with the network's key
      And "listener" and "announcer" have linked both ways
      When "announcer" announces channel 20 with a delay of 3000 ms
      Then every node but "announcer" moves to channel 20 when the delay is over

    Scenario: Nodes that are several hops away move too
      Given the devices under test are "near" and "far"
      And the mesh "announcer - near - relay - far"
      And every node has started with the network's key
      When "announcer" announces channel 25 with a delay of 3000 ms
      Then every node but "announcer" moves to channel 25 when the delay is over

  @MLE-MESH-4 @MUST
  Rule: A node that restarts links again with a neighbour that remembers it

    Scenario: The neighbour still holds the old frame counter
      Given the devices under test are "restarter" and "neighbour"
      And the mesh "restarter - neighbour"
      And every node has started with the network's key
      And "restarter" and "neighbour" have linked both ways
      When "restarter" loses power
      And "restarter" starts again
      And "restarter" asks "neighbour" for a link
      Then "neighbour" accepts the request of "restarter"
      And "neighbour" gets a link to "restarter" in return, asking for it if it has not yet
      And "restarter" and "neighbour", if they advertise, list each other as linked both ways
