package dev.meshcert.run;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceException;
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
final class LossyAirVerdicts {
    /**
     * What stands.
     *
     * @param decisive the attempt that gives the verdict; empty if the scenario is to be run again
     * @param breaches those of the model that stand
     * @param doubted those of the model that were given up on
     */
    record Judgement(Optional<Attempt> decisive, List<Breach> breaches, List<Breach> doubted) {}

    /** The traffic is the true frames, on a radio rig. */
    record Attempt(ScenarioRun run, Outcome outcome, Optional<FrameLog.Traffic> traffic) {}

    /** How long to listen on for the frame whose sequence number shows whether any was missed. */
    private static final long LINGER_MILLIS = 1500;

    private static final int NOTABLE_PERCENT = 3;

    private final Map<Scenario, RepeatsUnderLoss> attemptsByScenario = new HashMap<>();

    /** Breaches that no lost frame explains. */
    private final Map<Scenario, Attempt> proven = new HashMap<>();

    private final Set<String> confirmed = new HashSet<>();
    private Optional<AirMonitor> air = Optional.empty();
    private Optional<FrameLog> frames = Optional.empty();
    private int repeats;

    void forget() {
        attemptsByScenario.clear();
        confirmed.clear();
        proven.clear();
    }

    void begin(Rule rule, Scenario scenario, Device device) {
        air = RadioDevice.airOf(device);
        frames = device instanceof RadioDevice radio ? Optional.of(radio.frames()) : Optional.empty();
        frames.ifPresent(FrameLog::take);
        air.ifPresent(monitor -> monitor.begin(
                rule.walks() ? AirMode.PLAIN : attemptsAt(scenario).mode()));
    }

    private RepeatsUnderLoss attemptsAt(Scenario scenario) {
        return attemptsByScenario.computeIfAbsent(scenario, unused -> new RepeatsUnderLoss());
    }

    /** For the report, if the air lost enough to slow the run. */
    Optional<String> notice() {
        return air.map(monitor -> Math.round(100 * monitor.measuredLossRate()))
                .filter(percent -> percent >= NOTABLE_PERCENT && repeats > 0)
                .map(percent -> "the air lost about " + percent + "% of the frames, and scenarios were repeated "
                        + repeats + " times");
    }

    /** Why nothing that a walk found may be laid to the device, if so. A walk repeats its findings itself. */
    Optional<String> excuseForWalks() {
        return air.map(AirMonitor::report)
                .flatMap(
                        report -> report.spoilt().or(() -> report.interference().map(AirReport.Interference::what)));
    }

    Judgement judge(ScenarioRun run, Device device) {
        Optional<FrameLog.Traffic> traffic = frames.map(FrameLog::take);
        boolean usedAir = run.session().history().stream().anyMatch(Moment.Injected.class::isInstance)
                || !run.session().outputs().isEmpty()
                || run.trouble() != null
                || run.outcome().mismatch() != null;
        if (air.isEmpty() || run.rule().walks() || !usedAir) {
            return new Judgement(Optional.of(new Attempt(run, run.outcome(), traffic)), run.breaches(), List.of());
        }
        if (Shutdown.requested()) {
            Outcome cut = Outcome.of(Verdict.NOT_RUN, "the run was interrupted");
            return new Judgement(Optional.of(new Attempt(run, cut, traffic)), List.of(), List.of());
        }
        AirReport report = review(run, device, traffic);
        RepeatsUnderLoss attempts = attemptsAt(run.scenario());
        Optional<Outcome> outcome = attempts.judge(run.outcome(), report);
        List<Breach> standing = new ArrayList<>();
        List<Breach> doubted = new ArrayList<>();
        for (Breach breach : run.breaches()) {
            if (attempts.confirms(breach, report) || confirmed.contains(breach.requirement())) {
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
        } else if (outcome.isPresent() && doubted.stream().anyMatch(attempts::looksAgainFor)) {
            outcome = Optional.empty();
        }
        repeats += outcome.isEmpty() ? 1 : 0;
        // A fault may leave a device that is never reset in a state in which the scenario cannot be set up again.
        Attempt first = proven.get(run.scenario());
        boolean unrepeatable = first != null && own.isEmpty() && attempts.couldNotBeRepeated();
        return new Judgement(
                outcome.map(last -> first != null && unrepeatable ? first : new Attempt(run, last, traffic)),
                standing,
                doubted);
    }

    /** An attempt that the suite's lag keeps from counting may still be the only one that can be set up. */
    void setAside(ScenarioRun run, Device device) {
        if (air.isPresent() && !run.rule().walks()) {
            review(run, device, frames.map(FrameLog::take));
        }
    }

    private AirReport review(ScenarioRun run, Device device, Optional<FrameLog.Traffic> traffic) {
        if (run.trouble() == null && (run.outcome().isBroken() || air.get().isCrowded())) {
            linger(air.get(), device);
        }
        AirReport report = air.get().report();
        if (run.outcome().isBroken() && report.isComplete()) {
            proven.putIfAbsent(run.scenario(), new Attempt(run, run.outcome(), traffic));
        }
        return report;
    }

    private static void linger(AirMonitor monitor, Device device) {
        long end = device.now() + LINGER_MILLIS;
        try {
            while (monitor.awaitsNextFrame() && device.now() < end) {
                device.advance(end);
                device.drain();
            }
        } catch (DeviceException e) {
            // The next scenario meets the trouble itself.
        }
    }
}
