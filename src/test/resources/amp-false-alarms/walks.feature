Feature: Walks in which the model once blamed a lawful device

  @FOUND-AMP.2.4.1.9-949806 @SHOULD
  Rule: A data or routing message from an unknown source makes a route back to it

    Scenario: A walk that seemed to break AMP-2.4.1-9
      Given the random choices follow the seed 126341704
      And the neighbour "A"
      And the neighbour "B"
      And the newcomer "C"
      When the device starts
      And "A" offers 8082::+244, 4702::1+22
      And the device has had time to choose a parent
      And the application tries to send an ACKNOWLEDGED_DATAGRAM to "e2b2:b3c4:d5e6:f719"
      And the device has had time to react
      And the link to "B" goes down
      And the device has had time to react
      And "C" sends a DATAGRAM_ACK from "e2b2:b3c4:d5e6:f719" with hop count 5 and the latest code in flight to "e2b2:b3c4:d5e6:f719" plus 256
      And the link to "B" comes back
      And the device has had time to react
      And the link to "B" goes down
      And the device has had time to react
      And "A" sends an ACKNOWLEDGED_DATAGRAM from "e2b2:b3c4:d5e6:f719" with hop count 5 and hop limit 5 and the oldest code in flight to "e2b2:b3c4:d5e6:f719"
      Then the device has not broken AMP-2.4.1-9

  @FOUND-AMP.2.3.3.11-200322 @MUST
  Rule: That greeting bears the addresses of both nodes

    Scenario: A walk that seemed to break AMP-2.3.3-11
      Given the random choices follow the seed 1891880443
      And the neighbour "B"
      And the newcomer "G"
      When "B" offers 5a7e::1+1, 6875::1+36
      And the device starts
      And the device has had time to react
      And "G" takes the address "ff00::7"
      And "G" announces itself
      Then the device has not broken AMP-2.3.3-11

  @FOUND-AMP.2.3.6.d4-1031038 @SHOULD
  Rule: An offer is void once its sender revokes it or leaves

    Scenario: A walk that seemed to break AMP-2.3.6-d4
      Given the random choices follow the seed 605724476
      And the neighbour "A"
      And the neighbour "B"
      When "A" offers 9a5d::1+2, 554b:1:0:1+2
      And the device starts
      And the device has had time to react
      And "B" offers bb70::1+3, but holds back the assignment
      And "A" sends a GOODBYE
      And the device has had time to react
      And "B" sends a POOL_ADVERTISEMENT to "::" with 313c:4430:2510:703b+10
      And "B" sends a POOL_REVOKED to "::" with 313c:4430:2510:703b+10
      And "B" sends a POOL_ASSIGNED to "::" with 313c:4430:2510:703b+10
      And the device has had time to react
      Then the device has not broken AMP-2.3.6-d4
