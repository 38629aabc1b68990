Feature: AMP in a mixed mesh
  Two devices and reference nodes form a network under draft-schulte-amp-mesh-protocol-00. A link is up while both
  of its ends run. No mesh has more than one cycle, since AMP's floods multiply in cycles.

  @AMP-MESH-1 @MUST
  Rule: A domain boots, and every node gets an address from its pool

    Scenario: The initial node hands out the first pool
      Given the devices under test are "root" and "child"
      And the mesh "root - child - leaf"
      When "root" starts as the initial node of a domain
      And the other nodes start
      Then every node has an address of its own from the domain of "root"

    Scenario: Nodes that started too early join once the pool reaches them
      Given the devices under test are "parent" and "child"
      And the mesh "root - parent - child - leaf"
      When every node but "root" has started, and has had time to ask for an address
      And "root" starts as the initial node of a domain
      Then every node has an address of its own from the domain of "root"

  @AMP-MESH-2 @MUST
  Rule: No two nodes get the same address

    Scenario: Several children ask two parents at once
      Given the devices under test are "parent" and "child"
      And the mesh "parent - uncle - child - parent, elder - parent - younger, child - leaf"
      When "parent" starts as the initial node of a domain
      And the other nodes start
      Then every node has an address of its own from the domain of "parent"
      When "elder" sends 16 bytes to "leaf"
      Then "leaf" receives them from "elder"

    Scenario: A child asks after its sibling has joined
      Given the devices under test are "parent" and "latecomer"
      And the mesh "root - parent - elder, parent - latecomer - leaf"
      And the link between "parent" and "latecomer" is cut
      And "root" starts as the initial node of a domain
      And the other nodes start
      And "parent" and "elder" have addresses of their own from the domain of "root"
      When the link between "parent" and "latecomer" comes up
      Then every node has an address of its own from the domain of "root"

  @AMP-MESH-3 @MUST
  Rule: Datagrams cross many hops, and their acknowledgements come back

    Scenario Outline: Five hops, with "<first>" and "<second>" under test
      Given the devices under test are "<first>" and "<second>"
      And the mesh "source - relay1 - relay2 - relay3 - relay4 - destination"
      And "relay3" starts as the initial node of a domain
      And the other nodes start
      And every node has an address of its own from the domain of "relay3"
      When "source" sends 1001 bytes to "destination", and asks for an acknowledgement
      Then "destination" receives them from "source"
      And "source" gets the acknowledgement of "destination"
      When "destination" sends 1003 bytes to "source"
      Then "source" receives them from "destination"

      Examples:
        | first  | second      |
        | source | destination |
        | relay1 | relay2      |

  @AMP-MESH-4 @MUST
  Rule: A gateway carries datagrams between two domains, and no addresses

    Scenario: One end of the gateway gets its address long before the other
      Given the devices under test are "west-gate" and "east-gate"
      And the mesh "west - west-gate - east-gate - east"
      And the link between "west-gate" and "east-gate" is a gateway
      And "west" starts as the initial node of a domain
      When every node but "east" has started, and has had time to ask for an address
      And "east" starts as the initial node of a domain
      Then "west" and "west-gate" have addresses of their own from the domain of "west"
      And "east" and "east-gate" have addresses of their own from the domain of "east"
      When "west" sends 32 bytes to "east", and asks for an acknowledgement
      Then "east" receives them from "west"
      And "west" gets the acknowledgement of "east"

  @AMP-MESH-5 @MUST
  Rule: A branch that loses its parent gives up its addresses, and joins again by another way

    Scenario: The link above the branch is cut
      Given the devices under test are "parent" and "child"
      And the mesh "root - parent - child - leaf, root - spare - child"
      And the link between "spare" and "child" is cut
      And "root" starts as the initial node of a domain
      And the other nodes start
      And every node has an address of its own from the domain of "root"
      When the link between "root" and "parent" is cut
      Then "parent", "child" and "leaf" give up their addresses
      When the link between "spare" and "child" comes up
      Then every node has an address of its own from the domain of "root"
      When "root" sends 32 bytes to "parent"
      Then "parent" receives them from "root"

    Scenario: The parent shuts down
      Given the devices under test are "parent" and "child"
      And the mesh "root - parent - child - leaf, root - spare - leaf"
      And the link between "spare" and "leaf" is cut
      And "root" starts as the initial node of a domain
      And the other nodes start
      And every node has an address of its own from the domain of "root"
      When "parent" shuts down
      Then "child" and "leaf" give up their addresses
      When the link between "spare" and "leaf" comes up
      Then "root", "spare", "leaf" and "child" have addresses of their own from the domain of "root"
      When "child" sends 32 bytes to "root"
      Then "root" receives them from "child"
