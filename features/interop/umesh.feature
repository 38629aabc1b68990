Feature: uMesh in a mixed mesh
  Two devices and reference nodes share a radio channel, under the uMesh specification (iqyx/projects,
  umesh/spec.md). Unless a scenario names a mode, they use mode 1, or else another that all of them declare.

  @UMESH-MESH-1 @MUST
  Rule: Neighbours read each other's packets

    Scenario: Unicasts and broadcasts are delivered
      Given the devices under test are "sender" and "receiver"
      And the mesh "receiver - sender - bystander"
      And every node has started
      When "sender" sends a packet to "receiver"
      And "sender" sends a packet to "bystander"
      And "sender" broadcasts a packet
      And "sender" sends a packet to "receiver"
      Then every packet is delivered once, with its sender's TID

  @UMESH-MESH-2 @MUST
  Rule: No packet is lost when a node changes its TID under traffic

    Scenario: The sender is still using the previous TID
      Given the devices under test are "sender" and "rotator"
      And the mesh "sender - rotator"
      And "rotator" is set to change its TID
      And every node has started
      When "sender" keeps sending to "rotator" while its TID changes 2 times, and hears of each change late
      And "sender" sends a packet to "rotator"
      And "rotator" sends a packet to "sender"
      Then every packet is delivered once, with its sender's TID

  @UMESH-MESH-3 @MUST
  Rule: A request's constraints pick the path

    The request reaches "merge" first over the two quick relays, then over the slow one, and both before the reply.

    Scenario Outline: The <wish> is found by "<first>" and "<second>"
      Given the devices under test are "<first>" and "<second>"
      And the mesh "source - quick1 - quick2 - merge - destination, source - slow - merge"
      And every node has started as a router
      And each link of "source - quick1 - quick2 - merge" costs <quick cost> and has <quick rate> kbit/s
      And each link of "source - slow - merge" costs <slow cost> and has <slow rate> kbit/s
      And each link of "merge - destination" costs 1 and has 500 kbit/s
      And the link from "slow" to "merge" takes 60 ms
      And the link from "merge" to "destination" takes 100 ms
      When "source" looks for the <wish> to "destination"
      Then "source" gets a route to "destination" over "<relays>"

      Examples:
        | wish                                   | first  | second      | quick cost | quick rate | slow cost | slow rate | relays                  |
        | cheapest route                         | source | merge       | 5          | 250        | 6         | 250       | slow - merge            |
        | widest route                           | merge  | destination | 1          | 100        | 9         | 250       | slow - merge            |
        | shortest route                         | source | merge       | 1          | 250        | 9         | 100       | slow - merge            |
        | cheapest route with at least 64 kbit/s | source | merge       | 9          | 64         | 1         | 63        | quick1 - quick2 - merge |

  @UMESH-MESH-4 @MUST
  Rule: News of a broken link reaches the source, which finds another route

    Scenario Outline: The error passes from "<first>" to "<second>"
      Given the devices under test are "<first>" and "<second>"
      And the mesh "source - near - far - destination, near - detour - destination"
      And the link between "detour" and "destination" is cut
      And every node has started as a router
      And "source" looks for the shortest route to "destination"
      And "source" gets a route to "destination" over "near - far"
      When the link between "far" and "destination" is cut
      And the link between "detour" and "destination" comes up
      And "far" notices that "destination" is gone
      Then "source" learns that its route to "destination" is broken
      When "source" looks for the shortest route to "destination"
      Then "source" gets a route to "destination" over "near - detour"

      Examples:
        | first | second |
        | far   | near   |
        | near  | source |

  @UMESH-MESH-5 @INFO
  Rule: Neighbours read each other's encrypted packets

    The specification leaves parts of each cipher mode open, so two lawful devices may not agree.

    Scenario Outline: Several packets in mode <mode> keep the counters in step
      Given the devices under test are "sender" and "receiver"
      And the mesh "sender - receiver"
      And every node has started in mode <mode>
      When "sender" sends a packet to "receiver"
      And "sender" broadcasts a packet
      And "sender" sends a packet to "receiver"
      Then every packet is delivered once, with its sender's TID

      Examples:
        | mode |
        | 5    |
        | 6    |
