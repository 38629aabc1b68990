package dev.meshcert.walk;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.device.WallClock;
import dev.meshcert.play.PlayResult;
import dev.meshcert.play.Player;
import dev.meshcert.play.Reducer;
import dev.meshcert.play.Symptom;
import dev.meshcert.play.UnreadyException;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Walk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes the walks of one scenario, each from a factory reset, and shrinks what they find. */
public final class Walker {
    /** So many walks in a row that get past no opening end the scenario. */
    private static final int FALSE_STARTS = 5;
    /** Later breaches are reported as they came, since shrinking costs the device's time. */
    private static final int MOST_SHRUNK = 4;

    private final RecoveringConnection connection;
    private final Protocol protocol;
    private final Player player;
    private final String id;
    private final Dice seeds;
    private final boolean shrinks;
    private final @Nullable Exploration exploration;
    private final List<WalkFinding> findings = new ArrayList<>();
    private final Map<String, Long> applied = new HashMap<>();
    private long moves;
    private long requests;
    private long deviceMillis;
    private int walks;
    private int cutShort;
    private boolean heard;

    /** The connection has a greeting. The id is that of the walks' own Rule. */
    public Walker(
            RecoveringConnection connection, String id, long seed, boolean shrinks, @Nullable Exploration exploration) {
        this.connection = connection;
        this.protocol = connection.protocol().orElseThrow();
        this.player = new Player(connection);
        this.id = id;
        this.seeds = new Dice(new SplittableRandom(seed));
        this.shrinks = shrinks;
        this.exploration = exploration;
    }

    /** Requests are inputs and grants of time. The last walk may run over, to let its duties fall due. */
    public void take(String kind, long mostRequests, long mostRealMillis) {
        Walk walk = protocol.walks().stream()
                .filter(known -> known.name().equals(kind))
                .findFirst()
                .orElseThrow(() -> Undecided.inconclusive("there is no kind of walk '" + kind + "' (there are "
                        + protocol.walks().stream().map(Walk::name).collect(Collectors.joining(", ")) + ")"));
        Budget budget = new Budget(mostRequests, mostRealMillis);
        int falseStarts = 0;
        do {
            try {
                walkOnce(walk, budget);
                falseStarts = 0;
            } catch (UnreadyException e) {
                if (++falseStarts == FALSE_STARTS || connection.device().isEmpty()) {
                    throw givenUp(e);
                }
            }
        } while (budget.allows(0, 0, 0) && !connection.hasShownMore());
        if (cutShort > 0) {
            connection.note(
                    "the rig lost output in " + cutShort + " of " + walks + " walks of " + id + ", which ended there");
        }
    }

    private static RuntimeException givenUp(UnreadyException last) {
        if (last.getCause() instanceof UnsupportedException lack) {
            return lack;
        }
        if (last.getCause() instanceof Undecided undecided && !undecided.applies()) {
            return undecided;
        }
        return Shutdown.requested()
                ? new UnsupportedException(last.reason())
                : Undecided.inconclusive("the walks could not begin: " + last.reason());
    }

    private void walkOnce(Walk walk, Budget budget) throws UnreadyException {
        long seed = seeds.below(Integer.MAX_VALUE);
        PlayResult<Step> result = player.play(id, seed, session -> {
            long began = session.now();
            long[] drawn = {0};
            // Not the session's source, which must give the same when the steps are played again without the generator.
            return script(session, walk)
                    .drawing(
                            new Dice(new SplittableRandom(~seed)),
                            () -> budget.allows(drawn[0]++, player.requests(), session.now() - began));
        });
        long made = result.played().stream().filter(step -> !step.opening()).count();
        moves += made;
        walks++;
        cutShort += result.cutShort() ? 1 : 0;
        requests += result.requests();
        deviceMillis += result.millis();
        budget.idle = made == 0 ? budget.idle + 1 : 0;
        heard = heard || !(result.session().outputs().isEmpty() || EchoDetector.onlyEchoes(result.session()));
        result.session().observations().addAppliedTo(applied);
        connection.observe(result.session().observations());
        if (exploration != null) {
            exploration.progress().accept(made);
        }
        Symptom symptom = result.symptom();
        if (symptom != null && !connection.hasShownMore()) {
            investigate(walk, seed, result, symptom);
        }
    }

    private WalkScript script(Session session, Walk walk) {
        return new WalkScript(session, protocol.stepsPackage(), walk);
    }

    private void investigate(Walk walk, long seed, PlayResult<Step> first, Symptom symptom) {
        Reducer<Step> reducer = new Reducer<>(
                first,
                steps -> player.play(id, seed, session -> script(session, walk).repeating(steps)));
        // Without the agent, a lost frame or a late reading of the clock may look like a breach.
        boolean doubtful = !player.profile().can(Controls.CONFIGURE);
        boolean shrink = shrinks && findings.size() < MOST_SHRUNK && !first.lost();
        boolean repeats = !(shrink || doubtful) || reducer.confirm();
        if (doubtful && !repeats && symptom.requirement() != null) {
            connection.note("a walk seemed to break " + symptom.requirement() + ", but not when it was repeated");
            return;
        }
        if (shrink && repeats) {
            reducer.removeMoves();
        }
        findings.add(WalkFinding.of(reducer.witness(), seed, id, repeats, shrinks));
        if (symptom.requirement() == null) {
            if (!first.lost()) {
                connection.crashed(id, symptom.cause());
            }
            throw Undecided.inconclusive(symptom.cause());
        }
        player.excuse(symptom.requirement());
    }

    /** Walks show nothing of a device that is silent, or that the model can hardly follow. */
    public void requireJudgement() {
        if (!heard || applied.isEmpty()) {
            throw Undecided.inconclusive("no rule of the model applied to anything that the device did");
        }
        if (cutShort == walks) {
            throw Undecided.inconclusive("the rig lost output in every walk, so none was judged to its end");
        }
        if (findings.size() * 4 > applied.size()) {
            throw Undecided.inconclusive("the device broke " + findings.size() + " of the " + applied.size()
                    + " rules that applied, too many for the walks to get far");
        }
    }

    public List<WalkFinding> findings() {
        return List.copyOf(findings);
    }

    /** How often each rule applied, shrinking aside. */
    public Map<String, Long> applied() {
        return Map.copyOf(applied);
    }

    public long moves() {
        return moves;
    }

    public long deviceMillis() {
        return deviceMillis;
    }

    /** What one step's walks may spend. */
    private final class Budget {
        /** Walks in a row without a move, after which a budget of moves would never run out. */
        private static final int MOST_IDLE = 100;

        private final long lastRequest;
        private final long lastMilli;
        private final long began = WallClock.millis();
        private int idle;

        Budget(long mostRequests, long mostRealMillis) {
            lastRequest = requests + mostRequests;
            lastMilli = player.profile().hasSteppedClock() ? Long.MAX_VALUE : deviceMillis + mostRealMillis;
        }

        /** The arguments are what the walk under way has spent. */
        boolean allows(long moreMoves, long moreRequests, long moreMillis) {
            if (exploration == null) {
                return requests + moreRequests < lastRequest && deviceMillis + moreMillis < lastMilli;
            }
            return idle < MOST_IDLE
                    && moves + moreMoves < exploration.moves()
                    && WallClock.millis() - began < exploration.millis();
        }
    }
}
