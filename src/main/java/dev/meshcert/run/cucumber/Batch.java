package dev.meshcert.run.cucumber;

import dev.meshcert.catalog.Scenario;
import java.util.List;
import java.util.function.Function;

/** Scenarios, and what begins each. The same scenario may be in many batches, as when it is tried on many devices. */
public record Batch(List<Scenario> scenarios, Function<Scenario, RunningScenario> starter) {}
