package dev.meshcert.fuzz;

import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Controls;
import dev.meshcert.play.PlayResult;
import dev.meshcert.play.Symptom;
import dev.meshcert.play.UnreadyException;
import dev.meshcert.protocol.Conversation;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.FuzzResult;
import dev.meshcert.text.UsageException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Fuzzes one device, going round the states that it can be brought into. */
final class DeviceFuzzer {
    private static final int STEPPED_TRIES = 10_000;
    private static final int REAL_TRIES = 1000;

    /** A state is given up after so many plays in a row that got no message to the device. */
    private static final int IDLE_PLAYS = 3;

    private final Protocol protocol;
    private final StatePlayer player;
    private final List<FailingCase> failures = new ArrayList<>();
    private final Set<String> fuzzedStates = new LinkedHashSet<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private String obstacle = "";
    private long tried;

    /** The connection has a greeting. */
    DeviceFuzzer(RecoveringConnection connection) {
        this.protocol = connection.protocol().orElseThrow();
        this.player = new StatePlayer(connection);
        if (!connection.profile().orElseThrow().can(Controls.CONFIGURE)) {
            notes.add("without the agent, a reboot goes unseen if the device is back in time for the probe");
        }
    }

    /** It ends at the first crash or hang: from outside, a second cannot be told from the same one again. */
    FuzzSummary fuzz(long seed, OptionalLong tries, BooleanSupplier timeIsUp) {
        long wanted = tries.orElse(player.hasSteppedClock() ? STEPPED_TRIES : REAL_TRIES);
        DamagedMoves generator = new DamagedMoves(seed, player.hasSteppedClock());
        Deque<FuzzState> states = new ArrayDeque<>();
        protocol.fuzzStates().stream().filter(state -> isReachable(state, seed)).forEach(states::add);
        while (tried < wanted && !states.isEmpty() && !isBroken() && (tried == 0 || !timeIsUp.getAsBoolean())) {
            FuzzState state = states.remove();
            long before = tried;
            for (int play = 0; play < IDLE_PLAYS && tried == before && !isBroken(); play++) {
                fuzzOnce(state, generator, (int) Math.min(generator.nextLength(), wanted - tried));
            }
            if (tried > before) {
                fuzzedStates.add(state.name());
                states.add(state);
            } else if (!isBroken()) {
                notes.add("gave up the state " + state.name() + ": " + obstacle);
            }
        }
        return outcome(tried == wanted || isBroken() || (tried > 0 && !states.isEmpty()));
    }

    FuzzSummary replay(FuzzCase.OfDevice input) {
        if (!isReachable(input.state(), input.seed())) {
            return outcome(false);
        }
        try {
            PlayResult<Move> result =
                    player.play(input.state(), input.seed(), conversation -> checked(input, conversation));
            tried = messages(result);
            fuzzedStates.add(input.state().name());
            if (result.symptom() != null) {
                failures.add(new FailingCase(input, result.symptom(), true, result.trace()));
                return outcome(true);
            }
            obstacle = "the rig carried only " + result.played().size() + " of the moves";
            return outcome(result.played().size() == input.moves().size());
        } catch (UnreadyException e) {
            obstacle = e.reason();
            return outcome(false);
        }
    }

    private static List<Move> checked(FuzzCase.OfDevice input, Conversation conversation) {
        for (Move move : input.moves()) {
            if (move instanceof Move.Send send
                    && !conversation.routes().contains(send.letter().route())) {
                throw new UsageException(
                        "the finding has the route '" + send.letter().route() + "', but " + input.subject()
                                + " has only " + String.join(", ", conversation.routes()));
            }
            if (move instanceof Move.Flap flap && !conversation.links().contains(flap.link())) {
                throw new UsageException("the finding flaps link " + flap.link() + ", which this rig cannot do");
            }
        }
        return input.moves();
    }

    private boolean isReachable(FuzzState state, long seed) {
        try {
            player.check(state, seed)
                    .forEach(id -> notes.add("breaks " + id + " without any fuzzing, which 'meshcert run' judges"));
            return true;
        } catch (UnreadyException e) {
            obstacle = obstacle.isEmpty() ? e.reason() : obstacle;
            notes.add("not fuzzed in the state " + state.name() + ": " + e.reason());
            return false;
        }
    }

    private void fuzzOnce(FuzzState state, DamagedMoves generator, int messages) {
        long seed = generator.nextSeed();
        PlayResult<Move> result;
        try {
            result = player.play(state, seed, conversation -> generator.moves(conversation, messages));
        } catch (UnreadyException e) {
            obstacle = e.reason();
            return;
        }
        obstacle = "the rig carried none of the messages";
        tried += messages(result);
        Symptom symptom = result.symptom();
        if (symptom == null) {
            return;
        }
        new CaseReducer(player, new FuzzCase.OfDevice(protocol, state, seed, result.played()), result)
                .conclude()
                .ifPresentOrElse(
                        failures::add,
                        () -> notes.add("a probe went unanswered, but not when the moves were repeated"));
        if (symptom.requirement() != null) {
            player.excuse(symptom.requirement());
        }
    }

    private static long messages(PlayResult<Move> result) {
        return result.played().stream().filter(Move.Send.class::isInstance).count();
    }

    private boolean isBroken() {
        return failures.stream().anyMatch(found -> found.symptom().requirement() == null);
    }

    private FuzzSummary outcome(boolean complete) {
        String name = protocol.name() + " device";
        String shortfall = tried == 0 ? " could not be fuzzed: " : " could not be fuzzed to the end: ";
        return new FuzzSummary(
                new FuzzResult.Target(name, tried, List.copyOf(fuzzedStates), List.copyOf(notes)),
                failures,
                complete
                        ? Optional.empty()
                        : Optional.of(
                                "the " + name + shortfall + (obstacle.isEmpty() ? "it has no states" : obstacle)));
    }
}
