Feature: Out-of-Scope Attacks
  draft-schulte-amp-mesh-protocol-00, section 5.1

  @AMP-5.1-1 @MUST @declared
  Rule: Where encryption or authentication is needed, a higher layer provides it
