package dev.meshcert.fuzz;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.device.WallClock;
import dev.meshcert.protocol.Conversation;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.FuzzResult.Kind;
import dev.meshcert.results.Level;
import dev.meshcert.run.Connection;
import dev.meshcert.run.Traces;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Resets a device, brings it into a state, plays moves on it, and tells whether it misbehaved. */
final class Player {
    /** A real medium loses frames, and a device may be busy for a while. */
    private static final int PROBES = 3;

    /** Nothing else keeps a bare device's receive buffer from overflowing. */
    private static final int BARE_PACE_MILLIS = 2;

    private final Connection connection;
    private final Protocol protocol;
    private final Profile profile;
    private final Set<String> excused = new HashSet<>();
    private long moveBegan;

    /** The connection has a greeting. */
    Player(Connection connection) {
        this.connection = connection;
        this.protocol = connection.protocol().orElseThrow();
        this.profile = connection.profile().orElseThrow();
    }

    boolean hasSteppedClock() {
        return connection.greeting().orElseThrow().steppedClock();
    }

    boolean canReset() {
        return profile.can(Controls.RESET);
    }

    /** From now on, a breach of this rule is no symptom. */
    void excuse(String requirement) {
        excused.add(requirement);
    }

    /**
     * Shows that the device reaches a state and answers the probe there, without any move.
     *
     * @return the rules that it broke even so, which are excused since they are a matter of conformance
     */
    List<String> rehearse(FuzzState state, long seed) throws UnreadyException {
        List<String> broken = new ArrayList<>();
        while (true) {
            Symptom symptom = playNothing(state, seed).symptom();
            if (symptom == null) {
                return broken;
            }
            if (symptom.requirement() == null) {
                throw new UnreadyException("before any fuzzing, " + symptom.cause());
            }
            broken.add(symptom.requirement());
            excuse(symptom.requirement());
        }
    }

    /** On a real clock, one late frame must not cost a whole state. */
    private Take playNothing(FuzzState state, long seed) throws UnreadyException {
        try {
            return play(state, seed, conversation -> List.of());
        } catch (UnreadyException e) {
            if (hasSteppedClock()) {
                throw e;
            }
            return play(state, seed, conversation -> List.of());
        }
    }

    Take play(FuzzState state, long seed, Function<Conversation, List<Move>> script) throws UnreadyException {
        Device device = connection.device().orElseThrow(() -> new UnreadyException(connection.whyAbandoned()));
        // A device that is never reset remembers the peers and requests of an earlier take with the same seed.
        Session session = new Session(
                device, profile, protocol.watcher(profile), canReset() ? seed : new SplittableRandom().nextLong());
        Conversation conversation = open(state, session);
        List<Move> played = new ArrayList<>();
        try {
            Take take = perform(session, conversation, script.apply(conversation), played);
            session.tidyUps().forEach(Runnable::run);
            return take;
        } catch (DisturbedException e) {
            // After lost output the watcher knows too little to judge.
            return take(session, played, e.rebooted() ? new Symptom(Kind.CRASH, e.reason()) : null, false);
        } catch (DeviceLostException e) {
            boolean timedOut = WallClock.millis() - moveBegan
                    >= connection.rig().timeouts().reply();
            connection.lost(state.name(), e.reason(), 0);
            if (Shutdown.requested()) {
                throw new UnreadyException(connection.whyAbandoned());
            }
            return take(session, played, new Symptom(timedOut ? Kind.HANG : Kind.CRASH, e.reason()), true);
        } catch (UnsupportedException | RefusedException e) {
            throw new UnreadyException("the probe cannot be sent: " + e.reason());
        }
    }

    private Conversation open(FuzzState state, Session session) throws UnreadyException {
        try {
            session.factoryReset();
            return state.opening().apply(session);
        } catch (DeviceException e) {
            if (e instanceof DeviceLostException) {
                connection.lost(state.name(), e.reason(), 0);
            }
            throw new UnreadyException(e.reason());
        } catch (Unmet e) {
            throw new UnreadyException("expected " + e.expected() + ", got " + e.got());
        } catch (Undecided e) {
            throw new UnreadyException(e.reason());
        }
    }

    private Take perform(Session session, Conversation conversation, List<Move> moves, List<Move> played) {
        Optional<Breach> breach = breach(session);
        for (int i = 0; i < moves.size() && breach.isEmpty(); i++) {
            played.add(moves.get(i));
            try {
                make(moves.get(i), session, conversation);
            } catch (UnsupportedException | RefusedException e) {
                // The rig cannot carry this frame.
                played.remove(played.size() - 1);
            }
            breach = breach(session);
        }
        if (breach.isEmpty() && !answersProbe(conversation)) {
            return take(session, played, new Symptom(Kind.HANG, "the device does not answer a valid message"), false);
        }
        return breach(session)
                .map(found -> new Take(
                        played,
                        new Symptom(
                                Kind.UNLAWFUL_OUTPUT,
                                found.requirement(),
                                "expected " + found.expected() + "; got " + found.got()),
                        false,
                        () -> Traces.of(session, found.offending())))
                .orElseGet(() -> take(session, played, null, false));
    }

    private void make(Move move, Session session, Conversation conversation) {
        moveBegan = WallClock.millis();
        if (move instanceof Move.Send send) {
            conversation.send(send.letter());
            session.waitFor(profile.can(Controls.CONFIGURE) ? 0 : BARE_PACE_MILLIS);
        } else if (move instanceof Move.Wait wait) {
            session.waitFor(wait.millis());
        } else if (move instanceof Move.Flap flap) {
            conversation.flap(flap.link());
        }
    }

    private boolean answersProbe(Conversation conversation) {
        moveBegan = WallClock.millis();
        return IntStream.range(0, PROBES).anyMatch(attempt -> conversation.answersProbe());
    }

    private Optional<Breach> breach(Session session) {
        for (Breach breach : session.breaches()) {
            if (excused.contains(breach.requirement())) {
                continue;
            }
            if (isBinding(breach.requirement())) {
                return Optional.of(breach);
            }
            excuse(breach.requirement());
        }
        return Optional.empty();
    }

    private boolean isBinding(String requirement) {
        return Catalog.of(protocol)
                .rule(requirement)
                .filter(rule -> rule.level() != Level.INFO)
                .isPresent();
    }

    private static Take take(Session session, List<Move> played, @Nullable Symptom symptom, boolean lost) {
        return new Take(played, symptom, lost, () -> Traces.of(session, null));
    }
}
