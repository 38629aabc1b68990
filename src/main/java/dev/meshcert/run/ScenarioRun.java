package dev.meshcert.run;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Session;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.device.Controls;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.WallClock;
import dev.meshcert.results.StepResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.cucumber.RunningScenario;
import dev.meshcert.walk.Walker;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One scenario on one device: resets the device, follows the steps, and judges them. */
final class ScenarioRun implements RunningScenario {
    private final Catalog catalog;
    private final Rule rule;
    private final Scenario scenario;
    private final Session session;
    private final Walker walker;
    private final Consumer<ScenarioRun> whenFinished;
    private final List<StepResult> steps = new ArrayList<>();
    private final List<Outcome.Role> closingRoles = new ArrayList<>();
    private final long beganOnHost = WallClock.millis();
    private final long beganOnDevice;
    private Outcome.Role role = Outcome.Role.SET_UP;
    private Outcome outcome = Outcome.PASS;
    private @Nullable DeviceException trouble;

    ScenarioRun(
            Catalog catalog,
            Rule rule,
            Scenario scenario,
            Session session,
            Walker walker,
            Consumer<ScenarioRun> whenFinished) {
        this.catalog = catalog;
        this.walker = walker;
        this.rule = rule;
        this.scenario = scenario;
        this.session = session;
        this.whenFinished = whenFinished;
        this.beganOnDevice = session.now();
    }

    @Override
    public Map<Class<?>, Object> provided() {
        if (!rule.walks()) {
            session.factoryReset();
        }
        return Map.of(Session.class, session, Walker.class, walker, Catalog.class, catalog);
    }

    @Override
    public void stepFinished(String keyword, String text, @Nullable Throwable error) {
        if (!isPassing()) {
            stepSkipped(keyword, text);
            return;
        }
        role = role.next(keyword);
        while (closingRoles.size() < session.closingChecks().size()) {
            closingRoles.add(role);
        }
        steps.add(new StepResult(keyword, text, error == null ? StepResult.Status.PASSED : StepResult.Status.STOPPED));
        if (error != null) {
            end(error, role);
        }
    }

    @Override
    public void stepSkipped(String keyword, String text) {
        steps.add(new StepResult(keyword, text, StepResult.Status.SKIPPED));
        if (isPassing()) {
            outcome = Outcome.of(Verdict.INCONCLUSIVE, "the step '" + text + "' did not run");
        }
    }

    @Override
    public void finish() {
        for (int i = 0; i < closingRoles.size() && isPassing(); i++) {
            try {
                session.closingChecks().get(i).run();
            } catch (RuntimeException e) {
                end(e, closingRoles.get(i));
            }
        }
        tidyUp();
        if (outcome.verdict().isBreach()
                && session.outputs().isEmpty()
                && !session.profile().can(Controls.CONFIGURE)) {
            outcome = Outcome.of(
                    Verdict.INCONCLUSIVE, "nothing was heard from the device, which on a bare rig may be the wiring");
        }
        if (isPassing() && session.outputs().isEmpty() && walker.applied().isEmpty()) {
            outcome = Outcome.of(
                    Verdict.INCONCLUSIVE, "the device sent and reported nothing, and silence proves nothing");
        }
        if (!outcome.verdict().isBreach()) {
            breaches().stream()
                    .filter(breach -> rule.ids().contains(breach.requirement()))
                    .findFirst()
                    .ifPresent(breach -> outcome = Outcome.of(breach, rule.level()));
        }
        whenFinished.accept(this);
    }

    private void tidyUp() {
        try {
            if (!(trouble instanceof DeviceLostException)) {
                session.tidyUps().forEach(Runnable::run);
            }
        } catch (DeviceException e) {
            // The verdict stands, and the next scenario meets the trouble itself.
        }
    }

    /** Makes a finished attempt inconclusive. */
    void giveUp(String reason) {
        outcome = Outcome.of(Verdict.INCONCLUSIVE, reason);
    }

    private boolean isPassing() {
        return outcome.verdict() == Verdict.PASS;
    }

    private void end(Throwable error, Outcome.Role failedRole) {
        outcome = Outcome.of(error, failedRole, rule.level());
        Throwable cause = Outcome.ownCause(error);
        if (cause instanceof DeviceLostException || cause instanceof DisturbedException) {
            trouble = (DeviceException) cause;
        }
    }

    /** None if outputs were lost: the watcher then judged with a gap in what it knew. */
    List<Breach> breaches() {
        return trouble instanceof DisturbedException disturbed && !disturbed.rebooted()
                ? List.of()
                : session.breaches();
    }

    /** The loss or disturbance of the device that ended the scenario. */
    @Nullable
    DeviceException trouble() {
        return trouble;
    }

    /** The rule of the model that the offending output broke, or the first that was broken before a set-up failed. */
    Optional<String> cause(Outcome ending) {
        if (ending.verdict().isBreach()) {
            return session.observations().ruleBrokenBy(ending.offending());
        }
        Stream<Breach> all = Stream.concat(
                breaches().stream(), walker.findings().stream().flatMap(found -> Stream.ofNullable(found.breach())));
        return ending.verdict() == Verdict.INCONCLUSIVE
                ? all.map(Breach::requirement).findFirst()
                : Optional.empty();
    }

    Walker walker() {
        return walker;
    }

    Rule rule() {
        return rule;
    }

    Scenario scenario() {
        return scenario;
    }

    Session session() {
        return session;
    }

    Outcome outcome() {
        return outcome;
    }

    List<StepResult> steps() {
        return List.copyOf(steps);
    }

    long deviceMillis() {
        return rule.walks() ? walker.deviceMillis() : session.now() - beganOnDevice;
    }

    long wallMillis() {
        return WallClock.millis() - beganOnHost;
    }
}
