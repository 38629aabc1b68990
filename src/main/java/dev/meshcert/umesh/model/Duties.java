package dev.meshcert.umesh.model;

import dev.meshcert.model.Obligations;
import dev.meshcert.protocol.Findings;
import java.util.ArrayList;
import java.util.List;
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

    private @Nullable Object latest;
    private long latestTime;

    Duties(Timing timing) {
        this.timing = timing;
        this.inHand = timing.recentSet(timing.reaction + timing.tolerance);
    }

    /** The stimuli that the device may still be working on. */
    int backlog() {
        return inHand.size();
    }

    boolean isOverloaded() {
        return backlog() >= QUEUE;
    }

    /** Notes a stimulus. If a reaction is owed, each stimulus before it may take a reaction time too. */
    void expect(Object stimulus, Ruling ruling, Supplier<String> expected) {
        count(ruling);
        latest = stimulus;
        latestTime = timing.now();
        if (!ruling.isForbidden()) {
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
        obligations.meet(stimulus, findings);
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
        obligations.judge(timing.now(), findings);
    }

    long lastDeadline() {
        return obligations.lastDeadline();
    }

    /** Notes that a ban applied. Whether it held shows later, so this only counts. */
    private void count(Ruling ruling) {
        if (ruling.isForbidden()) {
            bans.add(ruling.requirement());
        }
    }
}
