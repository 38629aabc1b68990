package dev.meshcert.run;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.device.Device;
import dev.meshcert.device.Shutdown;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.radio.AirMode;
import dev.meshcert.rig.radio.AirMonitor;
import dev.meshcert.rig.radio.AirReport;
import dev.meshcert.rig.radio.FrameLog;
import dev.meshcert.rig.radio.RadioDevice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Decides what of an attempt at a scenario stands, where the rig is a radio. On any other rig, all of it does. */
final class AirJudge {
    /**
     * What stands.
     *
     * @param outcome empty if the scenario is to be run again
     * @param breaches those of the model that stand
     * @param doubted those of the model that were given up on
     */
    record Judgement(Optional<Outcome> outcome, List<Breach> breaches, List<Breach> doubted) {}

    private static final int NOTABLE_PERCENT = 3;

    private final Map<Scenario, Recurrence> recurrences = new HashMap<>();
    private final Set<String> confirmed = new HashSet<>();
    private Optional<AirMonitor> air = Optional.empty();
    private Optional<FrameLog> frames = Optional.empty();
    private int repeats;

    void forget() {
        recurrences.clear();
        confirmed.clear();
    }

    void begin(Rule rule, Scenario scenario, Device device) {
        air = RadioDevice.airOf(device);
        frames = device instanceof RadioDevice radio ? Optional.of(radio.frames()) : Optional.empty();
        frames.ifPresent(FrameLog::take);
        air.ifPresent(monitor -> monitor.begin(
                rule.walks() ? AirMode.PLAIN : attemptsAt(scenario).mode()));
    }

    private Recurrence attemptsAt(Scenario scenario) {
        return recurrences.computeIfAbsent(scenario, unused -> new Recurrence());
    }

    /** For the report, if the air lost enough to slow the run. */
    Optional<String> notice() {
        return air.map(monitor -> Math.round(100 * monitor.measuredLossRate()))
                .filter(percent -> percent >= NOTABLE_PERCENT && repeats > 0)
                .map(percent -> "the air lost about " + percent + "% of the frames, and scenarios were repeated "
                        + repeats + " times");
    }

    /** The true frames of the attempt. */
    Optional<FrameLog.Traffic> traffic() {
        return frames.map(FrameLog::take);
    }

    /** Why nothing that a walk found may be laid to the device, if so. A walk repeats its findings itself. */
    Optional<String> excuseForWalks() {
        return air.map(AirMonitor::report)
                .flatMap(report -> report.spoilt().or(() -> report.handicap().map(AirReport.Handicap::what)));
    }

    Judgement judge(ScenarioRun run) {
        boolean usedAir = run.session().history().stream().anyMatch(Moment.Injected.class::isInstance)
                || !run.session().outputs().isEmpty()
                || run.trouble() != null
                || run.outcome().mismatch() != null;
        if (air.isEmpty() || run.rule().walks() || !usedAir) {
            return new Judgement(Optional.of(run.outcome()), run.breaches(), List.of());
        }
        if (Shutdown.requested()) {
            return new Judgement(
                    Optional.of(Outcome.of(Verdict.NOT_RUN, "the run was interrupted")), List.of(), List.of());
        }
        AirReport report = air.get().report();
        Recurrence recurrence = attemptsAt(run.scenario());
        Optional<Outcome> outcome = recurrence.judge(run.outcome(), report);
        List<Breach> standing = new ArrayList<>();
        List<Breach> doubted = new ArrayList<>();
        for (Breach breach : run.breaches()) {
            if (recurrence.confirms(breach, report) || confirmed.contains(breach.requirement())) {
                confirmed.add(breach.requirement());
                standing.add(breach);
            } else {
                doubted.add(breach);
            }
        }
        Optional<Breach> own = standing.stream()
                .filter(breach -> run.rule().ids().contains(breach.requirement()))
                .findFirst();
        if (own.isPresent()) {
            outcome = own.map(breach -> Outcome.of(breach, run.rule().level()));
        } else if (outcome.isPresent() && doubted.stream().anyMatch(recurrence::looksAgainFor)) {
            outcome = Optional.empty();
        }
        repeats += outcome.isEmpty() ? 1 : 0;
        return new Judgement(outcome, standing, doubted);
    }
}
