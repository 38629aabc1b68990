Feature: Random walks
  draft-schulte-amp-mesh-protocol-00, all sections

  The model of the draft judges each walk, and charges a breach to the requirement that it breaks.

  @AMP-WALK-d6 @MUST @walk
  Rule: The node keeps to the draft when each odd message and each way of leaving comes in turn

    Scenario: Walks that try every case once, in random order
      When the suite takes "every case" walks for 2500 requests, or 8 s on a real clock
      Then the model has judged the walks

  @AMP-WALK-d1 @MUST @walk
  Rule: The node keeps to the draft while pools are acquired, shared out and revoked in any order

    Scenario: Walks among parents, children and donors that come and go
      When the suite takes "addressing" walks for 2600 requests, or 9 s on a real clock
      And the suite takes "joining" walks for 1000 requests, or 3 s on a real clock
      And the suite takes "scarce addresses" walks for 700 requests, or 3 s on a real clock
      Then the model has judged the walks

  @AMP-WALK-d2 @MUST @walk
  Rule: The node keeps to the draft while routes are made, crowded out and forgotten

    Scenario: Walks with much traffic, full tables and long silences
      When the suite takes "routing" walks for 3700 requests, or 12 s on a real clock
      Then the model has judged the walks

  @AMP-WALK-d3 @MUST @walk
  Rule: The node keeps to the draft when traffic and changes of address overlap

    Scenario: Walks with every kind of move
      When the suite takes "mixed" walks for 2100 requests, or 9 s on a real clock
      Then the model has judged the walks

  @AMP-WALK-d4 @MUST @walk @with:soft-gateway @with:routing
  Rule: A soft gateway keeps to the draft with any traffic across it

    @needs:configure
    Scenario: Walks with traffic from both domains
      When the suite takes "soft gateway" walks for 200 requests, or 3 s on a real clock
      Then the model has judged the walks

  @AMP-WALK-d5 @MUST @walk
  Rule: The node keeps to the draft when counters of time, of tries and of codes run over

    Scenario: Walks in which nothing happens for minutes, nobody has a pool for long, or hundreds of codes are in flight
      When the suite takes "long silences" walks for 1150 requests, or 4 s on a real clock
      And the suite takes "many codes" walks for 350 requests, or 2 s on a real clock
      Then the model has judged the walks
