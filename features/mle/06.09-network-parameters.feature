Feature: Network Parameter and Network Parameter Request
  draft-kelsey-intarea-mesh-link-establishment-04, sections 6.9 and 6.10.

  @MLE-6.9-1 @SHOULD
  Rule: An Update holds only Network Parameter TLVs

    @with:sends-updates @needs:set-parameter
    Scenario: An announcement holds nothing else
      Given "A" has asked for a link
      When the device announces a new parameter value with a delay of 500 ms
      Then every Update holds only Network Parameter TLVs

    @with:parameter-requests
    Scenario: An answer to a request holds nothing else
      Given "A" has asked for a link
      When the device answers a Link Request from "A" with a Network Parameter Request
      Then every Update holds only Network Parameter TLVs

  @MLE-6.9-2 @SHOULD @with:sends-updates @needs:set-parameter
  Rule: A new parameter value is multicast to the whole network

    Scenario: An announcement goes to a group, though the device has a neighbour
      Given "A" has asked for a link
      When the device announces a new parameter value with a delay of 500 ms
      Then an Update goes to a group of all MLE nodes

  @MLE-6.9-d1 @MUST @with:updates
  Rule: Each value in an Update takes effect when its own delay has passed
    Basis: section 6.9, the definition of Delay, sentences 1 and 4: the value is set after that many milliseconds, and one parameter may be given two values with a delay for each.

    Background:
      Given "A" has asked for a link

    Scenario Outline: An Update <content> takes effect
      When "A" sends an Update <content>
      Then the device applies it

      Examples:
        | content       |
        | to the device |
        | to ff02::1    |

      @needs:configure
      Examples:
        | content                   |
        | with a new Channel        |
        | with a new PAN ID         |
        | with a new Permit Joining |
        | with every parameter      |

    @needs:configure
    Scenario: A value that has taken effect leaves room for the next
      Then the device applies 70 Updates from "A", one after another

    @needs:configure
    Scenario Outline: The times are kept with <content>
      When "A" sends an Update with <content>
      Then each value takes effect when its delay has passed

      Examples:
        | content                                           |
        | every parameter and delays 400 ms apart           |
        | a delay of 1500 ms                                |
        | a delay of 66000 ms                               |
        | a delay of 500 ms and another value after 2000 ms |
        | a delay of 2000 ms and another value after 500 ms |

    @needs:configure
    Scenario Outline: A delay of <delay> ms is not cut short
      When "A" sends an Update with a delay of <delay> ms
      Then the device does not apply it at once
      But the device applies an Update from "A"

      Examples:
        | delay      |
        | 16777216   |
        | 2147483648 |
        | 4294967295 |

    @needs:configure
    Scenario: An Update for one parameter leaves another's waiting
      When "A" sends an Update with a new PAN ID and a delay of 2000 ms
      And "A" sends an Update with a new Beacon Payload and a delay of 500 ms
      Then each value takes effect when its delay has passed

    @needs:configure
    Scenario Outline: A Beacon Payload of <length> bytes is neither cut nor padded
      Given the device has applied an Update from "A" with a new Beacon Payload
      When "A" sends an Update with a Beacon Payload of <length> bytes
      Then the device applies it as it is, or not at all

      Examples:
        | length |
        | 0      |
        | 2      |
        | 52     |

  @MLE-6.9-d2 @MUST @with:sends-updates @needs:set-parameter
  Rule: A Network Parameter TLV gives an id, a delay in milliseconds and a value
    Basis: section 6.9, sentence 2 and the definitions under the figure: an id, four bytes of milliseconds with the high one first, and then the value.

    Scenario: An announcement says what was asked for
      Given "A" has asked for a link
      When the device announces a new parameter value with a delay of 70000 ms
      Then the Update gives that parameter, delay and value

    Scenario Outline: An announcement of <parameter> says what was asked for
      Given "A" has asked for a link
      When the device announces a new value of "<parameter>"
      Then the Update gives that parameter, delay and value

      Examples:
        | parameter      |
        | Channel        |
        | PAN ID         |
        | Permit Joining |

  @MLE-6.9-d3 @INFO @with:updates @needs:configure
  Rule: The site-local group of all MLE nodes, which the draft leaves unassigned, is the one in mle.site-group

    Scenario: A neighbour's Update to that group takes effect
      Given "A" has asked for a link
      And the device has applied an Update from "A"
      When "A" sends an Update to the site group
      Then the device applies it

  @MLE-6.9-d4 @SHOULD @with:sends-updates @needs:set-parameter
  Rule: A device that announces a value does not take it before the delay that it has announced

    Scenario: The announcer waits with the others
      Given "A" has asked for a link
      When the device announces a new parameter value with a delay of 1500 ms
      And 2 s pass
      Then the device has not broken MLE-6.9-d4

  @MLE-6.10-d1 @SHOULD @with:parameter-requests
  Rule: A Network Parameter Request is answered with the values in effect

    Background:
      Given "A" has asked for a link

    Scenario Outline: A request in <command> is answered
      Then the device answers <command> from "A" to the device with a Network Parameter Request

      Examples:
        | command          |
        | a Link Request   |
        | an Advertisement |

    @with:updates
    Scenario: The answer has the value in effect, and not one that is yet to come
      Given the device has applied an Update from "A"
      And "A" has sent an Update with a delay of 3000000000 ms
      When "A" sends a Link Request with a Network Parameter Request
      Then the answer gives the value that is in effect

    @with:updates @needs:configure
    Scenario: The answer has every parameter
      Given the device has applied an Update from "A" with every parameter
      And "A" has asked for a link
      When "A" sends a Link Request with a Network Parameter Request
      Then the answer gives the value that is in effect

    @with:updates @needs:configure
    Scenario: A long Beacon Payload that has taken effect is given whole
      Given the device has applied an Update from "A" with a new Beacon Payload
      And "A" has sent an Update with a Beacon Payload of 52 bytes
      And 3 s pass
      And "A" has asked for a link
      When the device answers a Link Request from "A" with a Network Parameter Request
      And 2 s pass
      Then the device keeps to MLE-6.10-d1
