Feature: RREQ packet structure
  The uMesh specification (iqyx/projects, umesh/spec.md), section "RREQ packet structure".

  @UMESH-RREQ-1 @MUST @with:uorp
  Rule: A route request has the type bits 000

    Scenario: A forwarded request
      Given the device is running
      When "A" broadcasts a request
      Then what the device sends next has the type of an RREQ

    @needs:discover
    Scenario: The device's own request
      Given the device is running
      When the device is asked for a route
      Then what the device sends next has the type of an RREQ

  @UMESH-RREQ-2 @MUST @with:uorp
  Rule: An address of more than 16 bytes has the top bits of its length in a second header byte

    Scenario Outline: A request for an address of <size> bytes is forwarded
      Given the device is running
      When "A" broadcasts a request for an address of <size> bytes
      Then the device forwards it with the same address and demands

      Examples:
        | size |
        | 17   |
        | 33   |
        | 64   |

    @needs:discover
    Scenario Outline: The device seeks an address of <size> bytes
      Given the device is running
      When the device is asked for a route to an address of <size> bytes
      Then it broadcasts a request for that address

      Examples:
        | size |
        | 17   |
        | 32   |
        | 49   |
        | 64   |

  @UMESH-RREQ-3 @MUST @with:uorp
  Rule: The five reserved bits of a request's second header byte are sent as 0

    Scenario: Forwarded requests have it so, even after one that had not
      Given the device is running
      And "A" broadcasts a request for an address of 20 bytes that has its reserved bits set
      When the device forwards a request for an address of 64 bytes with hops 1 at most 9, min cost 3, max bandwidth 90, bandwidth 90 at least 1 from "A"
      And the device has had time to react
      Then all that it has sent has 0 in the reserved bits of the RREQ header

    @needs:discover
    Scenario: The device's own requests have it so
      Given the device is running
      When the device is asked for a route to an address of 40 bytes
      And it broadcasts a request for that address
      And the device is asked for a route with bandwidth at least 20, max bandwidth, min cost, hops at most 9
      And it broadcasts a request for that address
      Then all that it has sent has 0 in the reserved bits of the RREQ header

  @UMESH-RREQ-4 @MUST @with:uorp
  Rule: The extension bit of a constraint's header is sent as 0

    Scenario: Forwarded requests have it so, even after one that had not
      Given the device is running
      And "A" broadcasts a request that has its extension bits set
      When the device forwards a request for an address of 64 bytes with hops 1 at most 9, min cost 3, max bandwidth 90, bandwidth 90 at least 1 from "A"
      And the device has had time to react
      Then all that it has sent has 0 in the extension bit of each constraint

    @needs:discover
    Scenario: The device's own requests have it so
      Given the device is running
      When the device is asked for a route to an address of 40 bytes
      And it broadcasts a request for that address
      And the device is asked for a route with bandwidth at least 20, max bandwidth, min cost, hops at most 9
      And it broadcasts a request for that address
      Then all that it has sent has 0 in the extension bit of each constraint

  @UMESH-RREQ-5 @MUST @with:uorp
  Rule: The reserved bit of a constraint's header is sent as 0

    Scenario: Forwarded requests have it so, even after one that had not
      Given the device is running
      And "A" broadcasts a request for an address of 20 bytes that has its reserved bits set
      When the device forwards a request for an address of 64 bytes with hops 1 at most 9, min cost 3, max bandwidth 90, bandwidth 90 at least 1 from "A"
      And the device has had time to react
      Then all that it has sent has 0 in the reserved bit of each constraint

    @needs:discover
    Scenario: The device's own requests have it so
      Given the device is running
      When the device is asked for a route to an address of 40 bytes
      And it broadcasts a request for that address
      And the device is asked for a route with bandwidth at least 20, max bandwidth, min cost, hops at most 9
      And it broadcasts a request for that address
      Then all that it has sent has 0 in the reserved bit of each constraint

  @UMESH-RREQ-d1 @MUST @with:uorp
  Rule: A request is a header with the address length less one, an id, the address and whole constraints
    Basis: section "RREQ packet structure", the table of fields and the first figure: header, id, address and constraints follow one another, and four bits stand for 1 to 16 bytes.

    Scenario Outline: A request for an address of <size> bytes is forwarded
      Given the device is running
      When "A" broadcasts a request for an address of <size> bytes
      Then the device forwards it with the same address and demands

      Examples:
        | size |
        | 1    |
        | 16   |

    @needs:discover
    Scenario Outline: The device seeks an address of <size> bytes
      Given the device is running
      When the device is asked for a route to an address of <size> bytes
      Then it broadcasts a request for that address

      Examples:
        | size |
        | 1    |
        | 16   |

    Scenario Outline: A request <flaw> is not forwarded
      Given the device is running
      When "A" broadcasts a request <flaw> with hops 1 at most 9
      Then the device does not forward it
      But the device forwards a request with hops 2 at most 9 from "A"

      Examples:
        | flaw                                |
        | that ends within its address        |
        | that ends before its last threshold |
        | that has message type 4             |

    Scenario: A second header byte is read even where one would do
      Given the device is running
      When "A" broadcasts a request that has a second header byte of 0
      Then the device forwards it with the same address and demands

    @needs:configure
    Scenario: A request with a third header byte is read rightly or dropped
      Given the device is running
      When "A" broadcasts a request that has a third header byte of 0
      Then the device forwards it with the same id and address, or not at all
      But the device forwards a request from "A"

    @needs:configure
    Scenario: An id of 0 is like any other
      Given the device is running
      Then the device forwards a request whose id is 0 from "A"
