Feature: Random walks
  Seeded walks of mostly valid traffic, judged by the model of the uMesh specification (iqyx/projects, umesh/spec.md).
  A breach is charged to the requirement that it breaks.

  @UMESH-WALK-d1 @MUST @walk @needs:configure
  Rule: Layer 2 keeps to the model in any mix of modes, sizes, keys and TIDs

    Scenario: Sound, stray and forged packets, in and out
      When the suite takes "packet" walks for 1700 requests, or 6 s on a real clock
      Then the model has judged the walks

    Scenario: Packets to former TIDs, around the end of short and long graces
      When the suite takes "rotation" walks for 1400 requests, or 8 s on a real clock
      Then the model has judged the walks

    Scenario: Packets that the device is set to refuse
      When the suite takes "option" walks for 350 requests, or 2 s on a real clock
      Then the model has judged the walks

    Scenario: A device that nobody has configured
      When the suite takes "factory default" walks for 100 requests, or 1 s on a real clock
      Then the model has judged the walks

    Scenario: Each wrong check in each mode
      When the suite takes "forgery" walks for 300 requests, or 1 s on a real clock
      Then the model has judged the walks

    Scenario: Keys that are misused, replaced, moved and worn out
      When the suite takes "key" walks for 750 requests, or 2 s on a real clock
      Then the model has judged the walks

    Scenario: Hundreds of packets under one key
      When the suite takes "counter" walks for 1130 requests, or 3 s on a real clock
      Then the model has judged the walks

  @UMESH-WALK-d2 @MUST @walk @needs:configure @needs:reboot
  Rule: Nothing that must be fresh comes back after a power cycle

    Scenario: Many lives that go much the same way
      When the suite takes "power cycle" walks for 1100 requests, or 4 s on a real clock
      Then the model has judged the walks

  @UMESH-WALK-d3 @MUST @walk @with:uorp
  Rule: A relay and an owner keep to the model in any mix of discoveries

    Scenario: Requests, copies, replies, data and errors
      When the suite takes "routing" walks for 2500 requests, or 9 s on a real clock
      Then the model has judged the walks

    Scenario: Copies at the edges of thresholds and values
      When the suite takes "copy" walks for 650 requests, or 2 s on a real clock
      Then the model has judged the walks

    @needs:labelled-data
    Scenario: Errors of every form for a living route
      When the suite takes "error" walks for 350 requests, or 2 s on a real clock
      Then the model has judged the walks

    Scenario: Tables fill, drain and are used again
      When the suite takes "table" walks for 1750 requests, or 5 s on a real clock
      Then the model has judged the walks

    @needs:neighbour-lost
    Scenario: Hundreds of routes come and go beside one that stays
      When the suite takes "label" walks for 880 requests, or 2 s on a real clock
      Then the model has judged the walks

  @UMESH-WALK-d4 @MUST @walk @with:uorp @needs:discover
  Rule: A source keeps to the model in any mix of searches

    Scenario: Searches that overlap, succeed and fail
      When the suite takes "search" walks for 900 requests, or 5 s on a real clock
      Then the model has judged the walks

    Scenario: Hundreds of searches in a row
      When the suite takes "request id" walks for 550 requests, or 2 s on a real clock
      Then the model has judged the walks
