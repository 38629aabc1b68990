Feature: Operating Environment
  draft-schulte-amp-mesh-protocol-00, section 2.1

  @AMP-2.1-2 @SHOULD @declared
  Rule: The node does its share of the network's work as well as it can
