package dev.meshcert.fuzz;

import dev.meshcert.device.Controls;
import dev.meshcert.protocol.Conversation;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.FuzzResult;
import dev.meshcert.run.Connection;
import dev.meshcert.text.UsageException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;

/** Fuzzes one device, going round the states that it can be brought into. */
final class DeviceFuzzer {
    private static final int STEPPED_TRIES = 10_000;
    private static final int REAL_TRIES = 1000;

    /** A state is given up after so many takes in a row that got no message to the device. */
    private static final int IDLE_TAKES = 3;

    private final Protocol protocol;
    private final Player player;
    private final List<Discovery> discoveries = new ArrayList<>();
    private final Set<String> fuzzedStates = new LinkedHashSet<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private String obstacle = "";
    private long tried;

    /** The connection has a greeting. */
    DeviceFuzzer(Connection connection) {
        this.protocol = connection.protocol().orElseThrow();
        this.player = new Player(connection);
        if (!connection.profile().orElseThrow().can(Controls.CONFIGURE)) {
            notes.add("without the agent, a reboot goes unseen if the device is back in time for the probe");
        }
    }

    /** It ends at the first crash or hang: from outside, a second cannot be told from the same one again. */
    Yield fuzz(long seed, OptionalLong tries) {
        long wanted = tries.orElse(player.hasSteppedClock() ? STEPPED_TRIES : REAL_TRIES);
        Improviser improviser = new Improviser(seed, player.hasSteppedClock());
        Deque<FuzzState> states = new ArrayDeque<>();
        protocol.fuzzStates().stream().filter(state -> isReachable(state, seed)).forEach(states::add);
        while (tried < wanted && !states.isEmpty() && !isBroken()) {
            FuzzState state = states.remove();
            long before = tried;
            for (int take = 0; take < IDLE_TAKES && tried == before && !isBroken(); take++) {
                fuzzOnce(state, improviser, (int) Math.min(improviser.nextLength(), wanted - tried));
            }
            if (tried > before) {
                fuzzedStates.add(state.name());
                states.add(state);
            } else if (!isBroken()) {
                notes.add("gave up the state " + state.name() + ": " + obstacle);
            }
        }
        return outcome(tried == wanted || isBroken());
    }

    Yield replay(Specimen.OfDevice specimen) {
        if (!isReachable(specimen.state(), specimen.seed())) {
            return outcome(false);
        }
        try {
            Take take = player.play(specimen.state(), specimen.seed(), conversation -> checked(specimen, conversation));
            tried = take.messages();
            fuzzedStates.add(specimen.state().name());
            if (take.symptom() != null) {
                discoveries.add(new Discovery(
                        specimen, take.symptom(), true, take.trace().get()));
                return outcome(true);
            }
            obstacle = "the rig carried only " + take.played().size() + " of the moves";
            return outcome(take.played().size() == specimen.moves().size());
        } catch (UnreadyException e) {
            obstacle = e.reason();
            return outcome(false);
        }
    }

    private static List<Move> checked(Specimen.OfDevice specimen, Conversation conversation) {
        for (Move move : specimen.moves()) {
            if (move instanceof Move.Send send
                    && !conversation.routes().contains(send.letter().route())) {
                throw new UsageException(
                        "the finding has the route '" + send.letter().route() + "', but " + specimen.subject()
                                + " has only " + String.join(", ", conversation.routes()));
            }
            if (move instanceof Move.Flap flap && !conversation.links().contains(flap.link())) {
                throw new UsageException("the finding flaps link " + flap.link() + ", which this rig cannot do");
            }
        }
        return specimen.moves();
    }

    private boolean isReachable(FuzzState state, long seed) {
        try {
            player.rehearse(state, seed)
                    .forEach(id -> notes.add("breaks " + id + " without any fuzzing, which 'meshcert run' judges"));
            return true;
        } catch (UnreadyException e) {
            obstacle = obstacle.isEmpty() ? e.reason() : obstacle;
            notes.add("not fuzzed in the state " + state.name() + ": " + e.reason());
            return false;
        }
    }

    private void fuzzOnce(FuzzState state, Improviser improviser, int messages) {
        long seed = improviser.nextSeed();
        Take take;
        try {
            take = player.play(state, seed, conversation -> improviser.moves(conversation, messages));
        } catch (UnreadyException e) {
            obstacle = e.reason();
            return;
        }
        obstacle = "the rig carried none of the messages";
        tried += take.messages();
        Symptom symptom = take.symptom();
        if (symptom == null) {
            return;
        }
        new Investigation(player, new Specimen.OfDevice(protocol, state, seed, take.played()), take)
                .conclude()
                .ifPresentOrElse(
                        discoveries::add,
                        () -> notes.add("a probe went unanswered, but not when the moves were repeated"));
        if (symptom.requirement() != null) {
            player.excuse(symptom.requirement());
        }
    }

    private boolean isBroken() {
        return discoveries.stream().anyMatch(found -> found.symptom().requirement() == null);
    }

    private Yield outcome(boolean complete) {
        String name = protocol.name() + " device";
        String shortfall = tried == 0 ? " could not be fuzzed: " : " could not be fuzzed to the end: ";
        return new Yield(
                new FuzzResult.Target(name, tried, List.copyOf(fuzzedStates), List.copyOf(notes)),
                discoveries,
                complete
                        ? Optional.empty()
                        : Optional.of(
                                "the " + name + shortfall + (obstacle.isEmpty() ? "it has no states" : obstacle)));
    }
}
