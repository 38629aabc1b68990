Feature: POOL_ADVERTISEMENT
  draft-schulte-amp-mesh-protocol-00, section 3.2.1

  @AMP-3.2.1-d1 @MUST
  Rule: POOL_ADVERTISEMENT is 0xA1, a count of up to 62, and a start and a size for each pool
    Basis: section 3.2.1, the field list after its last paragraph: it gives the type's value and every field that follows the header.

    Scenario Outline: The device lists <what>
      Given the neighbour "A"
      And the newcomer "B"
      And the device has joined through "A" with <pools>
      When "B" asks for addresses
      And the device sends "B" a frame of type POOL_ADVERTISEMENT
      Then it lists only addresses from <pools>
      But it is a POOL_ADVERTISEMENT with some pools

      Examples:
        | what       | pools                                           |
        | one pool   | 102:304:506:708+4328719365                      |
        | many pools | 1::1+1001, all the singles it can take from 2:: |

    Scenario: The device reads as many pools as it can take
      Given the neighbours "A" and "B"
      And "A" offers 1::+1002
      And "B" offers all the singles it can take from 2::, 3::+1000
      When the device starts
      Then the device accepts the offer of "B"

  @AMP-3.2.1-2 @MUST
  Rule: An advertisement that answers a request has no destination

    Scenario Outline: The request comes from <whom>
      Given the neighbour "A"
      And the <kind> "B"
      And the device has joined through "A"
      When "B" asks for addresses
      And the device answers "B" with an advertisement
      Then it is a POOL_ADVERTISEMENT to "::"

      Examples:
        | whom                            | kind      |
        | a newcomer                      | newcomer  |
        | a neighbour that had an address | neighbour |

    Scenario: The request comes from a neighbour for which there is no pool
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+1
      When "B" asks for addresses
      Then any POOL_ADVERTISEMENT for "B" is a POOL_ADVERTISEMENT to "::"
      But "A" can reach the device

  @AMP-3.2.1-3 @MUST @with:rebalancing
  Rule: Any other advertisement bears both addresses

    @needs:rebalance
    Scenario: The device offers to share its pools
      Given the neighbours "A" and "B"
      And the device has joined through "A"
      When the device offers to share its pools with "B"
      Then it is a POOL_ADVERTISEMENT from the device to "B"

    @needs:rebalance
    Scenario: The device can no longer share what it offered
      Given the neighbours "A" and "B"
      And the device has joined through "A" with 1::1+1, 2::+1000
      And the device offers to share its pools with "B"
      And "A" sends a POOL_REVOKED with 2::+1000
      And the device keeps or regains its address through "A"
      When "B" accepts
      Then any POOL_ADVERTISEMENT for "B" is a POOL_ADVERTISEMENT from the device to "B"
      But "A" can reach the device
