Feature: Random walks
  Seeded sequences of mostly valid traffic, which the model of the draft judges. A breach is charged to the requirement
  that it breaks.

  @MLE-WALK-d1 @MUST @walk
  Rule: Link states follow the draft whatever the neighbours send

    Scenario: A few neighbours make, report and end links
      When the suite takes "link states" walks for 2000 requests, or 15 s on a real clock
      Then the model has judged the walks

    Scenario: More neighbours come and go than the device has room for
      When the suite takes "crowds" walks for 2300 requests, or 15 s on a real clock
      Then the model has judged the walks

  @MLE-WALK-d2 @MUST @walk
  Rule: No message that must be discarded has an effect

    Scenario: Each flaw meets each command and destination
      When the suite takes "discarded messages" walks for 2900 requests, or 20 s on a real clock
      Then the model has judged the walks

    Scenario: Neighbours' counters stand anywhere in their range
      When the suite takes "frame counters" walks for 1500 requests, or 10 s on a real clock
      Then the model has judged the walks

  @MLE-WALK-d3 @MUST @walk
  Rule: Delays, retransmissions and timeouts keep their times when exchanges overlap

    Scenario: Requests come in bursts, and go unanswered
      When the suite takes "delays and retransmissions" walks for 2000 requests, or 20 s on a real clock
      Then the model has judged the walks

    Scenario: Neighbours give Timeouts and fall silent
      When the suite takes "timeouts" walks for 650 requests, or 5 s on a real clock
      Then the model has judged the walks

    Scenario: Updates come while other changes are waiting
      When the suite takes "network parameters" walks for 1600 requests, or 15 s on a real clock
      Then the model has judged the walks

  @MLE-WALK-d4 @MUST @walk
  Rule: Nothing recurs over the life of a device

    Scenario: The device restarts, runs out of counters and is left in silence
      When the suite takes "long lives" walks for 1600 requests, or 15 s on a real clock
      Then the model has judged the walks
