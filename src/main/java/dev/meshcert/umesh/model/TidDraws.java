package dev.meshcert.umesh.model;

import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** "Node identification": whether the TIDs of a device are random, over all its starts. */
final class TidDraws {

    /** TIDs that lie this far apart come from a range that is taken to have {@link #WIDE_RANGE} values. */
    private static final long WIDE_SPREAD = 1 << 16;

    private static final long WIDE_RANGE = 1 << 12;

    private final long lowestDeclared;
    private final long highestDeclared;
    private final List<Long> series = new ArrayList<>();
    private final Set<Tid> atPowerUp = new HashSet<>();
    private final Set<Tid> all = new HashSet<>();
    private final Recurrences powerUpRepeats = new Recurrences();
    private final Recurrences rotationRepeats = new Recurrences();
    private long lowest = Long.MAX_VALUE;
    private long highest;
    private @Nullable Tid last;

    TidDraws(Profile profile) {
        this.lowestDeclared = profile.number(Terms.TID_MIN);
        this.highestDeclared = profile.number(Terms.TID_MAX);
    }

    void poweredUp(Tid tid, Findings findings) {
        boolean repeated = !atPowerUp.add(tid) || tid.equals(last);
        if (powerUpRepeats.isOneTooMany(repeated, chanceOfOneOf(atPowerUp.size() + 1))) {
            findings.broken(
                    RuleIds.RANDOM_TID,
                    "a TID drawn at random at each power-up",
                    "TIDs that it had before, more often than by chance");
        }
        series.add(tid.value());
        if (series.size() == Randomness.SAMPLES) {
            Randomness randomness = new Randomness(declaredRange());
            randomness
                    .flaw(series)
                    .filter(any -> randomness.canJudge())
                    .ifPresentOrElse(
                            flaw -> findings.broken(RuleIds.RANDOM_TID, "TIDs drawn at random", flaw + ": " + series),
                            () -> findings.held(RuleIds.RANDOM_TID));
            series.clear();
        }
        note(tid, findings);
    }

    void rotated(Tid tid, Findings findings) {
        if (rotationRepeats.isOneTooMany(all.contains(tid), chanceOfOneOf(all.size()))) {
            findings.broken(RuleIds.ROTATION, "a fresh TID", "TIDs that it had before, more often than by chance");
        }
        note(tid, findings);
    }

    private void note(Tid tid, Findings findings) {
        all.add(tid);
        last = tid;
        lowest = Math.min(lowest, tid.value());
        highest = Math.max(highest, tid.value());
        // A small range makes the tests lenient, so it has to be the true one.
        if (declaredRange() < Randomness.ONE_BYTE_VALUES) {
            if (tid.value() > highestDeclared) {
                findings.contradicted(Terms.TID_MAX, "it draws TIDs above it");
            } else if (tid.value() > 0 && tid.value() < lowestDeclared) {
                findings.contradicted(Terms.TID_MIN, "it draws TIDs below it");
            }
        }
    }

    private long declaredRange() {
        return Math.max(1, highestDeclared - lowestDeclared + 1);
    }

    private double chanceOfOneOf(int tids) {
        return (double) tids
                / Math.min(declaredRange(), highest - lowest > WIDE_SPREAD ? WIDE_RANGE : Randomness.ONE_BYTE_VALUES);
    }
}
