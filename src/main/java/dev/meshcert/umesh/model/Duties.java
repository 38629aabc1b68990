package dev.meshcert.umesh.model;

import dev.meshcert.model.Obligations;
import dev.meshcert.protocol.Findings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the device has yet to do. It has a queue of unknown depth, so it owes nothing more while it is far behind. */
final class Duties {
    /** How many stimuli every device can have in hand. */
    static final int QUEUE = 4;

    private final Timing timing;
    private final Obligations<Object> obligations = new Obligations<>();
    private final RecentSet<Object> inHand;
    private final List<String> bans = new ArrayList<>();

    /** The requirements whose duties it has met, over all its starts. */
    private final Set<String> met;

    /** The ids of the type bits that a message would be sound with, until a duty of that type is met. */
    private final Set<String> mistyped = new HashSet<>();

    private @Nullable Object latest;
    private long latestTime;
    private int missed;

    /** Notes what became of each duty on its way to the findings. */
    private final class Outcomes implements Findings {
        private final Findings findings;

        Outcomes(Findings findings) {
            this.findings = findings;
        }

        @Override
        public void held(String requirement) {
            met.add(requirement);
            mistyped.remove(RuleIds.typeBitsOf(requirement));
            findings.held(requirement);
        }

        @Override
        public void broken(String requirement, String expected, String got) {
            String typeBits = RuleIds.typeBitsOf(requirement);
            missed += RuleIds.ADVISORY.contains(requirement) ? 0 : 1;
            if (mistyped.contains(typeBits)) {
                findings.broken(typeBits, expected, "a message with other type bits");
            } else {
                findings.broken(requirement, expected, got);
            }
        }
    }

    Duties(Timing timing, Set<String> met) {
        this.timing = timing;
        this.met = met;
        this.inHand = timing.recentSet(timing.reaction + timing.tolerance);
    }

    /** The stimuli that the device may still be working on. */
    int backlog() {
        return inHand.size();
    }

    boolean isOverloaded() {
        return backlog() >= QUEUE;
    }

    /** How many binding duties it has missed. Its tables are then not what they should be. */
    int missed() {
        return missed;
    }

    /** Charges a duty to what is unusual about its stimulus, once the device has shown that it meets the usual one. */
    AllowedReaction suspecting(AllowedReaction usual, boolean isUnusual, String requirement) {
        return isUnusual && usual.isOwed() && met.contains(usual.requirement()) ? usual.under(requirement) : usual;
    }

    void sentMistyped(String typeBits) {
        mistyped.add(typeBits);
    }

    /** Notes a stimulus. If a reaction is owed, each stimulus before it may take a reaction time too. */
    void expect(Object stimulus, AllowedReaction ruling, Supplier<String> expected) {
        latest = stimulus;
        latestTime = timing.now();
        if (ruling.isForbidden()) {
            // Whether a ban held shows later, so this only counts that it applied.
            bans.add(ruling.requirement());
        } else {
            inHand.touch(stimulus);
        }
        if (ruling.isOwed()) {
            expectWithin(stimulus, backlog() * timing.reaction, ruling.requirement(), expected);
        }
    }

    void expectWithin(Object stimulus, long span, String requirement, Supplier<String> expected) {
        obligations.owe(stimulus, timing.now() + span + timing.tolerance, requirement, expected);
    }

    /** Whether a stimulus is the last one, and no time has passed since. */
    boolean isLatestInstant(Object stimulus) {
        return stimulus.equals(latest) && latestTime == timing.now();
    }

    boolean isOwed(Object stimulus) {
        return obligations.isOwed(stimulus);
    }

    void done(Object stimulus, Findings findings) {
        inHand.remove(stimulus);
        obligations.meet(stimulus, new Outcomes(findings));
    }

    /** The device has reacted, whether or not that meets a duty. */
    void seen(Object stimulus) {
        inHand.remove(stimulus);
    }

    void waive(Object stimulus) {
        obligations.waive(stimulus);
    }

    void waiveIf(Predicate<Object> test) {
        obligations.waiveIf(test);
    }

    void judge(Findings findings) {
        if (!bans.isEmpty()) {
            bans.forEach(findings::held);
            bans.clear();
        }
        obligations.judge(timing.now(), new Outcomes(findings));
    }

    long lastDeadline() {
        return obligations.lastDeadline();
    }
}
