Feature: Addressing
  draft-schulte-amp-mesh-protocol-00, section 2.3

  @AMP-2.3-1 @SHOULD @declared
  Rule: An administrator picks each domain's initial node and address space by hand

  @AMP-2.3-2 @SHOULD @declared
  Rule: An administrator decides which pool the initial node holds

  @AMP-2.3-3 @SHOULD @declared
  Rule: A domain starts with 2^32 addresses or more

  @AMP-2.3-d1 @SHOULD
  Rule: The initial node holds the domain's pool without asking anyone

    @needs:configure
    Scenario: It goes by an address from its pool, and shares out the rest
      Given the neighbour "A"
      And the newcomer "B"
      When the device has started as the initial node with 1::1+2^32
      Then "A" can reach the device at "1::1"
      When "B" has been offered pools
      Then the offer holds only free addresses
      And so far the device has sent no HELLO from "::"
