Feature: POOL_REVOKED
  draft-schulte-amp-mesh-protocol-00, section 3.2.4

  @AMP-3.2.4-d1 @MUST
  Rule: POOL_REVOKED has the declared type, a count of 1 to 62, and a start and a size for each pool
    Basis: section 3.2.4, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    Scenario: The device revokes
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+50, 2::+7, 3::+20
      And "B" has become its child
      When "A" sends a GOODBYE
      And the device sends "B" a frame of type POOL_REVOKED
      Then it is a POOL_REVOKED from the device or "::" with some pools

    Scenario: The device reads the last of 62 pools
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      When "A" sends a POOL_REVOKED with 61 singles from 2::, 1::1+100
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

  @AMP-3.2.4-1 @MUST
  Rule: Revoked addresses go out of use at once

    Scenario: The device's own address
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "B" can reach the device at "1::1"
      When "A" sends a POOL_REVOKED with 1::1+100
      Then "B" cannot reach the device at "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

    Scenario Outline: The device's own address is <where>
      Given the neighbours "A" and "B"
      And the device has joined through "A" with <held>
      When "A" sends a POOL_REVOKED with <revoked>
      Then "B" cannot reach the device at "1::9"
      But "A" sends a GOODBYE to "::"
      And the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

      Examples:
        | where                             | held     | revoked |
        | all that it holds                 | 1::9+1   | 1::9+1  |
        | all that is revoked               | 1::9+100 | 1::9+1  |
        | the last of the revoked addresses | 1::9+100 | 1::1+9  |

    @needs:send
    Scenario: The application still wants to send
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And "A" sends a POOL_REVOKED with 1::1+100
      And its reply time passes
      When the application tries to send a DATAGRAM to "B"
      Then the device sends no DATAGRAM from "1::1"
      But the device can join through "B" with 2::1+50
      And the application sends a DATAGRAM to "B"
      And the device sends "B" a DATAGRAM from "2::1"

    @with:routing @needs:send
    Scenario: A datagram was waiting for its route
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And the application sends a DATAGRAM to "X"
      And its reply time passes
      And "B" offers 2::1+50
      When "A" sends a POOL_REVOKED with 1::1+100
      And the device has joined through "B" with 2::1+50
      And "B" sends a ROUTE_REPLY from "X" with hop count 1
      Then the device sends no message from "1::1"
      But the application sends a DATAGRAM to "B"
      And the device sends "B" a DATAGRAM from "2::1"

    @with:routing @needs:send
    Scenario: The reply for a waiting datagram comes before the device has joined again
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And the application sends a DATAGRAM to "X"
      And "A" sends a POOL_REVOKED with 1::1+100
      And its reply time passes
      When "B" sends a ROUTE_REPLY from "X" with hop count 1
      Then the device sends no DATAGRAM from "1::1"
      But the device can join through "B" with 2::1+50
      And "B" can reach the device at "2::1"

    Scenario: Another of its pools is revoked
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with 1::1+10, 2::+100
      When "A" sends a POOL_REVOKED with 2::+100
      And the device keeps or regains its address through "A"
      Then "B" is offered nothing from 2::+100
      But the device offers "B" some pools

    Scenario: Revoked pools do not come back when the child that had them leaves
      Given the neighbour "A"
      And the newcomers "B" and "C"
      And the device has joined through "A" with 1::1+100, 2::+10
      And "B" has become its child
      And "A" sends a POOL_REVOKED with 2::+10
      And the device keeps or regains its address through "A"
      When "B" sends a GOODBYE
      Then "C" is offered nothing from 2::+10
      But the device offers "C" some pools

    @with:routing @needs:send
    Scenario: A discovery was under way
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+100
      And the application sends a DATAGRAM to "X"
      When "A" sends a POOL_REVOKED with 1::1+100
      Then "B" cannot reach the device at "1::1"
      And its discovery wait passes
      But the device can join through "B" with 2::1+50
