Feature: Interfaces
  draft-schulte-amp-mesh-protocol-00, section 1.3

  @AMP-1.3-1 @AMP-2.1-1 @MUST @declared
  Rule: The link layer carries frames both ways between neighbours

  @AMP-1.3-2 @MUST @declared
  Rule: The link layer can carry 1024 bytes in one frame
