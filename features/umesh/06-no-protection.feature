Feature: Using no error detection, encryption and MAC
  The uMesh specification (iqyx/projects, umesh/spec.md), section "Using no error detection, encryption and MAC".

  @UMESH-PLAIN-1 @SHOULD @needs:configure
  Rule: Out of the box, a node protects its traffic with ChaCha20 and Poly1305, and refuses plain packets

    Scenario: The device has ChaCha20
      Given the device is running
      Then the device declares mode 2 or 5

    Scenario Outline: By default, <packet> is encrypted
      Given the device is running with its factory defaults
      When the device has a ChaCha20 key and is asked to send <packet> in the mode of its choice
      Then it sends it in mode 2 or 5

      Examples:
        | packet      |
        | a packet    |
        | a broadcast |

    @with:mode1
    Scenario: One packet with a CRC, in or out, does not change the default
      Given the device is running with its factory defaults
      And "B" sends a packet in mode 1 for key exchange
      And the device is offered a broadcast in mode 1 for key exchange to send
      When the device has a ChaCha20 key and is asked to send a packet in the mode of its choice
      Then it sends it in mode 2 or 5

    @with:uorp @needs:discover
    Scenario: By default, route requests are encrypted
      Given the device is running with its factory defaults
      And the device has a ChaCha20 key and is asked to send a broadcast in the mode of its choice
      When the device is asked for a route
      Then its first uORP packet is in mode 2 or 5

    @with:mode0
    Scenario Outline: By default, <packet> in mode 0 is ignored
      Given the device is running with its factory defaults
      When "A" sends <packet> in mode 0
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts <packet> in mode 0 from "A"

      Examples:
        | packet      |
        | a packet    |
        | a broadcast |

    @with:mode0 @needs:reboot
    Scenario: The default outlasts a power cycle
      Given the device is running with its factory defaults
      And the device is power-cycled
      When "A" sends a packet in mode 0
      Then the device ignores it
      But the device is started again, set to take all modes
      And the device accepts a packet in mode 0 from "A"

    @without:mode0
    Scenario: By default, a device that does not declare mode 0 ignores it
      Given the device is running with its factory defaults
      When "A" sends a packet in mode 0 although it does not declare that mode
      And "A" also sends a broadcast in mode 0 although it does not declare that mode
      Then the device ignores them
      But the device is started again, set to take all modes
      And the device accepts a packet from "A"
