package dev.meshcert.fuzz;

import dev.meshcert.results.FuzzResult;
import java.util.List;
import java.util.Optional;

/**
 * What came of fuzzing one target.
 *
 * @param trouble why the target was not fuzzed as far as was asked, unless a finding ended it
 */
record FuzzSummary(FuzzResult.Target target, List<FailingCase> failures, Optional<String> trouble) {}
