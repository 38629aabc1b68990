package dev.meshcert.doctor;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.Applicability;
import dev.meshcert.text.Durations;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Has one real exchange in the device's protocol, and tells a device that is slow to start from one that cannot. */
final class ExchangeCheck {
    static final String STEP = "exchange";

    private static final String START_UP = "start-up";

    /** The timer by which a protocol lets a device declare its start-up. */
    private static final String TIMER = "startup";

    private static final long PROMPT_MILLIS = 1000;
    private static final long LONGEST_STEPPED_WAIT = 600_000;
    private static final int GREETINGS_ON_A_REAL_CLOCK = 3;

    private final Rig rig;
    private final Device device;
    private final Protocol protocol;
    private final Profile profile;
    private final boolean hasTimer;

    ExchangeCheck(Rig rig, Device device, Protocol protocol, Profile profile) {
        this.rig = rig;
        this.device = device;
        this.protocol = protocol;
        this.profile = profile;
        this.hasTimer = profile.claims().timers().has(TIMER);
    }

    List<CheckResult> results() {
        Rule rule = protocol.bare(profile.settings())
                .flatMap(setup -> Catalog.of(protocol).rule(setup.firstContact()))
                .map(whole -> whole.withScenarios(whole.scenarios().stream()
                        .filter(scenario -> Applicability.exclusion(scenario.conditions(), profile)
                                .isEmpty())
                        .limit(1)
                        .toList()))
                .filter(first -> !first.scenarios().isEmpty())
                .orElse(null);
        if (rule == null) {
            return List.of(CheckResult.note(STEP, protocol.title() + " names no scenario to try on this device"));
        }
        TrialRun.Played played = play(rig, device, rule);
        ScenarioResult result = played.result();
        String tried = rule.id() + " '" + result.name() + "'";
        return switch (result.verdict()) {
            case PASS ->
                Stream.concat(
                                Stream.of(CheckResult.ok(STEP, "it passes " + tried)),
                                startUp(played, Set.of(), result.deviceMillis() + PROMPT_MILLIS)
                                        .map(first -> CheckResult.ok(START_UP, answers(first.millis())))
                                        .stream())
                        .toList();
            case NOT_RUN, NOT_APPLICABLE ->
                List.of(CheckResult.note(STEP, "cannot try " + tried + ": " + result.reason()));
            default -> List.of(explain(rule, played, "tried " + tried + ": " + result.reason() + ". "));
        };
    }

    private TrialRun.Played play(Rig through, Device on, Rule rule) {
        List<TrialRun.Played> attempts = TrialRun.of(through, on, protocol, List.of(rule));
        return attempts.get(attempts.size() - 1);
    }

    private Optional<StartUpTime.Reaction> startUp(TrialRun.Played played, Set<String> unasked, long limit) {
        return profile.can(Controls.RESET)
                ? StartUpTime.measure(device, played.history(), unasked, limit)
                : Optional.empty();
    }

    private CheckResult explain(Rule rule, TrialRun.Played played, String failure) {
        boolean hasAgent = profile.can(Controls.CONFIGURE);
        long declared = hasTimer ? profile.timer(TIMER) : 0;
        long limit = device.greeting().steppedClock()
                ? LONGEST_STEPPED_WAIT
                : GREETINGS_ON_A_REAL_CLOCK * rig.timeouts().greeting();
        Set<String> heard = new HashSet<>(StartUpTime.kinds(played.history()));
        Optional<StartUpTime.Reaction> first;
        // What explains nothing was no answer, but something like a beacon.
        do {
            first = startUp(played, heard, declared + limit);
            long millis = first.map(StartUpTime.Reaction::millis).orElse(0L);
            Optional<String> cure = millis > declared ? cure(rule, millis) : Optional.empty();
            if (cure.isPresent()) {
                return CheckResult.fail(START_UP, answers(millis) + ". " + cure.get());
            }
        } while (first.isPresent() && heard.add(first.get().kind()));
        if (!heard.isEmpty()) {
            return CheckResult.fail(
                    STEP,
                    failure + "The device is heard, so check that it gets the suite's frames, and the keys and settings"
                            + " ('meshcert list terms'). To see the frames: "
                            + played.result().again());
        }
        return CheckResult.fail(
                STEP,
                failure
                        + (hasAgent
                                ? "The agent works, but the stack stays silent. Check that the agent starts it, and passes frames both ways."
                                : rig.connector().advice()));
    }

    /** Present if a start-up of this length explains the failure. */
    private Optional<String> cure(Rule rule, long millis) {
        // A tenth to spare, in whole tenths of a second.
        long ample = (millis + millis / 10) / 100 * 100 + 100;
        if (hasTimer) {
            Rig patient = rig.withOverrides(rig.overrides().withTimer(TIMER, ample));
            return passes(patient, device, rule)
                    ? Optional.of("Declare '" + TIMER + " = " + ample + "' in [timers], or 'timer." + TIMER
                            + "' in the greeting.")
                    : Optional.empty();
        }
        String remedy = profile.can(Controls.CONFIGURE)
                ? "let the agent answer 'start' only once the stack is up, and allow for that with 'reply' in [timeouts]."
                : "add " + ample + " to 'boot' in [timeouts].";
        // A device that speaks first expects a prompt answer, so the exact time is tried too.
        return LongStream.of(millis, ample).anyMatch(wait -> passes(rig, StartUpTime.awaited(device, wait), rule))
                ? Optional.of(protocol.title() + " has no timer for that, so " + remedy)
                : Optional.empty();
    }

    private boolean passes(Rig through, Device on, Rule rule) {
        return play(through, on, rule).result().verdict() == Verdict.PASS;
    }

    private String answers(long millis) {
        return "it first answers " + Durations.format(millis) + " after its start"
                + (hasTimer ? ", and '" + TIMER + "' allows " + Durations.format(profile.timer(TIMER)) : "");
    }
}
