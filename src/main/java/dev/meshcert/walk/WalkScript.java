package dev.meshcert.walk;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.play.Script;
import dev.meshcert.play.UnreadyException;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.MoveGenerator;
import dev.meshcert.protocol.Walk;
import dev.meshcert.steps.StepObjects;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** One walk's steps, freshly drawn or played again, and then the wait for what the device still owes. */
public final class WalkScript implements Script<Step> {
    private static final long LONGEST_REAL_SETTLING = 15_000;

    private final Session session;
    private final StepDefinitions definitions;
    private final StepObjects objects;
    private Supplier<Optional<Step>> source = Optional::empty;
    private boolean drawn;

    WalkScript(Session session, String stepsPackage, Walk walk) {
        this.session = session;
        this.definitions = StepDefinitions.of(stepsPackage);
        this.objects = new StepObjects(Map.of(Session.class, session, Walk.class, walk));
    }

    WalkScript repeating(List<Step> steps) {
        Iterator<Step> rest = steps.iterator();
        source = () -> rest.hasNext() ? Optional.of(rest.next()) : Optional.empty();
        return this;
    }

    /** The budget is asked before each move but those of the opening. */
    WalkScript drawing(Dice dice, BooleanSupplier mayGoOn) {
        MoveGenerator generator = objects.get(objects.get(Walk.class).generator());
        Iterator<String> opening = generator.opening(dice).iterator();
        int[] left = {generator.length(dice)};
        drawn = true;
        source = () -> {
            if (opening.hasNext()) {
                return Optional.of(new Step(true, opening.next()));
            }
            return left[0]-- > 0 && mayGoOn.getAsBoolean()
                    ? Optional.of(new Step(false, generator.next(dice)))
                    : Optional.empty();
        };
        return this;
    }

    @Override
    public Optional<Step> next() {
        return source.get();
    }

    @Override
    public void make(Step step) throws UnreadyException {
        try {
            definitions.run(step.text(), objects);
        } catch (Unmet | Undecided | RefusedException | UnsupportedException e) {
            if (drawn && step.opening()) {
                throw new UnreadyException("at '" + step.text() + "', " + e.getMessage(), e);
            }
            throw e;
        }
    }

    @Override
    public boolean finish() {
        settle(session);
        return true;
    }

    /** Lets the open duties fall due. On a real clock, the distant ones go unjudged. */
    public static void settle(Session session) {
        long due = session.watcher().lastDeadline();
        if (due >= session.now() && due < Long.MAX_VALUE) {
            session.waitUntil(
                    session.profile().hasSteppedClock()
                            ? due + 1
                            : Math.min(due + 1, session.now() + LONGEST_REAL_SETTLING));
        }
    }
}
