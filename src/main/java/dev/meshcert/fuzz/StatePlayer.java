package dev.meshcert.fuzz;

import dev.meshcert.bench.Session;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Controls;
import dev.meshcert.play.PlayResult;
import dev.meshcert.play.Player;
import dev.meshcert.play.Script;
import dev.meshcert.play.Symptom;
import dev.meshcert.play.UnreadyException;
import dev.meshcert.protocol.Conversation;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.results.Level;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Plays the fuzzer's moves in one of a protocol's states, and then probes whether the device still answers. */
final class StatePlayer {
    /** A real medium loses frames, and a device may be busy for a while. */
    private static final int PROBES = 3;
    /** Nothing else keeps a bare device's receive buffer from overflowing. */
    private static final int BARE_PACE_MILLIS = 2;

    private final Player player;

    /** The connection has a greeting. */
    StatePlayer(RecoveringConnection connection) {
        this.player = new Player(connection);
        Catalog.of(connection.protocol().orElseThrow()).rules().stream()
                .filter(rule -> rule.level() == Level.INFO)
                .forEach(rule -> rule.ids().forEach(player::excuse));
    }

    boolean hasSteppedClock() {
        return player.profile().hasSteppedClock();
    }

    boolean canReset() {
        return player.profile().can(Controls.RESET);
    }

    void excuse(String requirement) {
        player.excuse(requirement);
    }

    /**
     * Shows that the device reaches a state and answers the probe there, without any move.
     *
     * @return the rules that it broke even so, which are excused since they are a matter of conformance
     */
    List<String> check(FuzzState state, long seed) throws UnreadyException {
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
    private PlayResult<Move> playNothing(FuzzState state, long seed) throws UnreadyException {
        try {
            return play(state, seed, conversation -> List.of());
        } catch (UnreadyException e) {
            if (hasSteppedClock()) {
                throw e;
            }
            return play(state, seed, conversation -> List.of());
        }
    }

    PlayResult<Move> play(FuzzState state, long seed, Function<Conversation, List<Move>> moves)
            throws UnreadyException {
        return player.play(state.name(), seed, session -> {
            Conversation conversation = state.opening().apply(session);
            return new FuzzScript(
                    session, conversation, moves.apply(conversation).iterator());
        });
    }

    private record FuzzScript(Session session, Conversation conversation, Iterator<Move> moves)
            implements Script<Move> {
        @Override
        public Optional<Move> next() {
            return moves.hasNext() ? Optional.of(moves.next()) : Optional.empty();
        }

        @Override
        public void make(Move move) {
            if (move instanceof Move.Send send) {
                conversation.send(send.letter());
                session.waitFor(session.profile().can(Controls.CONFIGURE) ? 0 : BARE_PACE_MILLIS);
            } else if (move instanceof Move.Wait wait) {
                session.waitFor(wait.millis());
            } else if (move instanceof Move.Flap flap) {
                conversation.flap(flap.link());
            }
        }

        @Override
        public boolean finish() {
            return IntStream.range(0, PROBES).anyMatch(attempt -> conversation.answersProbe());
        }
    }
}
