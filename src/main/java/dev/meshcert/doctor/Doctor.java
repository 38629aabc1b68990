package dev.meshcert.doctor;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Greeting;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Term;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.RigCheck;
import dev.meshcert.run.Connection;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Takes a rig through what a run needs of it, from the port inwards, and stops at the first thing that fails. */
public final class Doctor {
    /** A note does not keep a run from starting. */
    public enum Grade {
        OK,
        NOTE,
        FAIL
    }

    /** The outcome of one step. */
    public record Finding(Grade grade, String step, String text) {}

    private final Rig rig;
    private final Consumer<Finding> findings;

    private Doctor(Rig rig, Consumer<Finding> findings) {
        this.rig = rig;
        this.findings = findings;
    }

    /** Reports each finding as it is made, and returns whether the rig is fit for a run. */
    public static boolean examine(Rig rig, Optional<Protocol> wanted, Consumer<Finding> findings) {
        Doctor doctor = new Doctor(rig, findings);
        boolean anyWillDo = wanted.isEmpty() && rig.connector().servesEveryProtocol();
        return doctor.passes(rig.connector().checks())
                && doctor.examineDevice(anyWillDo ? Protocols.all().stream().findFirst() : wanted);
    }

    private boolean examineDevice(Optional<Protocol> wanted) {
        Protocol protocol;
        Profile profile;
        try (Connection connection = Connection.open(rig, wanted)) {
            Optional<Device> device = connection.device();
            if (device.isEmpty()) {
                findings.accept(new Finding(Grade.FAIL, "greeting", withAdvice(connection.whyAbandoned())));
                return false;
            }
            protocol = connection.protocol().orElseThrow();
            profile = connection.profile().orElseThrow();
            if (profile.can(Controls.CONFIGURE)) {
                Greeting greeting = device.get().greeting();
                String identity = (greeting.name() + " " + greeting.version()).strip();
                findings.accept(new Finding(Grade.OK, "greeting", identity + " speaks " + protocol.title()));
                noteGaps(protocol, profile);
                return passes(new AgentChecks(device.get(), rig.tolerance()).checks());
            }
        }
        noteGaps(protocol, profile);
        return passes(List.of(new RigCheck("round trip", () -> firstContact(protocol, profile))));
    }

    private boolean passes(List<RigCheck> checks) {
        for (RigCheck check : checks) {
            try {
                findings.accept(
                        new Finding(Grade.OK, check.name(), check.action().get()));
            } catch (DeviceException e) {
                findings.accept(new Finding(Grade.FAIL, check.name(), e.reason()));
                return false;
            }
        }
        return true;
    }

    private void noteGaps(Protocol protocol, Profile profile) {
        profile.notices().forEach(notice -> findings.accept(new Finding(Grade.NOTE, "greeting", notice)));
        List<Rule> rules = Catalog.of(protocol).rules();
        note(
                "controls",
                "scenarios that need these are not run: ",
                rules.stream()
                        .flatMap(rule -> rule.scenarios().stream())
                        .filter(scenario ->
                                scenario.conditions().with().stream().allMatch(profile::has))
                        .flatMap(scenario -> scenario.conditions().needs().stream())
                        .filter(control -> !profile.can(control)));
        note(
                "timers",
                "undeclared, so any scenario that needs them is not run: ",
                protocol.vocabulary().all(Term.Kind.TIMER).stream()
                        .map(Term::name)
                        .filter(name -> !profile.claims().timers().has(name)));
        note(
                "declarations",
                "the report will list these as unanswered: ",
                rules.stream()
                        .filter(rule -> rule.isDeclared()
                                && rule.ids().stream()
                                        .map(id -> id.toUpperCase(Locale.ROOT))
                                        .noneMatch(rig.declarations()::containsKey))
                        .map(Rule::id));
    }

    private void note(String step, String meaning, Stream<String> names) {
        List<String> listed = names.distinct().toList();
        if (!listed.isEmpty()) {
            findings.accept(new Finding(Grade.NOTE, step, meaning + String.join(", ", listed)));
        }
    }

    // A bare device answers nothing but its protocol, so one requirement is run.
    private String firstContact(Protocol protocol, Profile profile) {
        String id = protocol.bare(profile.settings()).orElseThrow().firstContact();
        Selection selection = Selection.of(List.of(Catalog.of(protocol)), List.of(id));
        RequirementResult result =
                Runner.run(rig, selection, RunOptions.of(1, false), RunListener.NONE).requirements().stream()
                        .filter(requirement -> requirement.id().equals(id))
                        .findFirst()
                        .orElseThrow();
        if (result.scenarios().stream().noneMatch(scenario -> scenario.verdict() == Verdict.PASS)) {
            throw new DeviceLostException(withAdvice("tried " + id + ": " + result.reason()));
        }
        return "the device answers the scenarios of " + id;
    }

    private String withAdvice(String trouble) {
        return (trouble + ". " + rig.connector().advice()).strip();
    }
}
