package dev.meshcert.run;

import dev.meshcert.bench.Breach;
import dev.meshcert.device.Output;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.radio.AirMode;
import dev.meshcert.rig.radio.AirReport;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The attempts at one scenario on air that loses frames. It asks for more until no loss could explain their verdict,
 * and gives up as inconclusive if they never agree.
 */
final class RepeatsUnderLoss {
    static final int MOST_ATTEMPTS = 16;

    /** The chances that are accepted, for one scenario, that losses fail it or pass it. */
    private static final double FALSE_FAILURE = 1e-6;

    private static final double FALSE_PASS = 1e-3;

    /** A pass that is more likely than this to be the work of a loss is not counted. */
    private static final double WORTHLESS = 0.5;

    private static final int MOST_UNDECIDED = 3;
    private static final int PASSES_PER_BREACH = 3;
    private static final int BREACHES_PER_PASS = 2;

    /** How one breach has been seen. It has to show in each of these ways, though not in one attempt. */
    private static final class Sightings {
        int count;

        /** With nothing before it that the rig did to the device. */
        boolean fair;

        /** With no frame sent more than once on purpose. */
        boolean unrepeated;

        /** With a radio that could hear every frame. */
        boolean unfiltered;

        void add(AirReport air, @Nullable Output offending) {
            count++;
            fair |= air.interferenceBefore(offending).isEmpty();
            unrepeated |= air.copies() <= 1;
            unfiltered |= !air.filtered();
        }
    }

    private final Sightings breaches = new Sightings();
    private final Map<String, Sightings> ofModel = new HashMap<>();
    private AirMode mode = AirMode.USUAL;
    private int attempts;
    private int undecided;
    private int passes;
    private double doubt = 1;

    /** Breaches that the radio's one address does not account for, and those of them that were fair. */
    private int heardBreaches;

    private int fairBreaches;
    private boolean unexplained;
    private boolean needsToHearAll;
    private String interference = "";
    private String lastBreach = "";

    /** For the next attempt. */
    AirMode mode() {
        return mode;
    }

    /**
     * Whether a breach of a rule of the model stands. Those rules allow for loss, but not for what a device does about
     * a missing acknowledgement or a repeated broadcast.
     */
    boolean confirms(Breach breach, AirReport air) {
        Sightings seen = ofModel.computeIfAbsent(breach.requirement(), id -> new Sightings());
        seen.add(air, breach.offending());
        return seen.fair && seen.unrepeated && (seen.count > 1 || !air.retried());
    }

    /** Asks for one more attempt on behalf of such a breach, unless it has had its share. */
    boolean looksAgainFor(Breach breach) {
        Sightings seen = Objects.requireNonNull(ofModel.get(breach.requirement()));
        mode = new AirMode(seen.unrepeated, !seen.fair && !mode.hearsAll());
        return seen.count < MOST_UNDECIDED && attempts < MOST_ATTEMPTS;
    }

    /** The scenario's verdict, or nothing if it needs another attempt. */
    Optional<Outcome> judge(Outcome outcome, AirReport air) {
        attempts++;
        needsToHearAll |= air.mayHaveBeenDeaf();
        Optional<Outcome> verdict;
        if (air.spoilt().isPresent()) {
            verdict = undecided(Outcome.of(Verdict.INCONCLUSIVE, air.spoilt().get()));
        } else if (outcome.isBroken()) {
            verdict = breach(outcome, air);
        } else if (outcome.verdict() == Verdict.PASS || outcome.verdict() == Verdict.NOT_APPLICABLE) {
            verdict = pass(outcome, air);
        } else {
            // Broadcasts that are sent once may well be lost, so that is not held against the scenario.
            verdict = air.copies() == 1 && air.doubt() > WORTHLESS ? Optional.empty() : undecided(outcome);
            mode = new AirMode(true, air.filtered());
        }
        return verdict.isEmpty() && attempts >= MOST_ATTEMPTS ? Optional.of(disagreement()) : verdict;
    }

    /** Whether the attempts ended for want of any that got as far as the check again. */
    boolean couldNotBeRepeated() {
        return undecided >= MOST_UNDECIDED && passes == 0;
    }

    private Optional<Outcome> undecided(Outcome outcome) {
        if (++undecided < MOST_UNDECIDED) {
            return Optional.empty();
        }
        return Optional.of(fairBreaches > 0 ? disagreement() : outcome);
    }

    private Optional<Outcome> breach(Outcome outcome, AirReport air) {
        breaches.add(air, outcome.offending());
        lastBreach = String.valueOf(outcome.reason());
        Optional<AirReport.Interference> excuse = air.interferenceBefore(outcome.offending());
        excuse.ifPresent(first -> interference = first.what());
        if (!air.mayHaveBeenDeaf()) {
            heardBreaches++;
            fairBreaches += excuse.isEmpty() ? 1 : 0;
        }
        unexplained |= air.isComplete();
        boolean hearAll = breaches.fair ? needsToHearAll || !breaches.unfiltered : !mode.hearsAll();
        mode = new AirMode(breaches.unrepeated, hearAll);
        int needed = Math.max(2, (int) Math.ceil(Math.log(FALSE_FAILURE) / Math.log(air.lossRate())));
        if (heardBreaches < needed + BREACHES_PER_PASS * passes || !breaches.unrepeated || !breaches.unfiltered) {
            return Optional.empty();
        }
        return breaches.fair ? Optional.of(outcome) : undecided(disagreement());
    }

    private Optional<Outcome> pass(Outcome outcome, AirReport air) {
        boolean counts = !air.mayHaveBeenDeaf() && air.doubt() < WORTHLESS;
        // A device that repeats upset keeps its single broadcasts, as long as the air lets them through.
        mode = new AirMode(mode.repeats() || !counts, mode.hearsAll() || needsToHearAll);
        if (!counts) {
            return Optional.empty();
        }
        passes++;
        doubt *= air.doubt();
        if (doubt > FALSE_PASS || passes < PASSES_PER_BREACH * fairBreaches) {
            return Optional.empty();
        }
        return Optional.of(unexplained ? disagreement() : outcome);
    }

    private Outcome disagreement() {
        String reason;
        if (breaches.count == 0) {
            reason = "the air lost too many frames to tell, in " + attempts + " attempts";
        } else if (breaches.fair) {
            reason = "it went wrong in " + breaches.count + " of " + attempts + " attempts on the air: " + lastBreach;
        } else {
            reason = "the device is not blamed, since " + interference + " first: " + lastBreach;
        }
        return Outcome.of(Verdict.INCONCLUSIVE, reason);
    }
}
