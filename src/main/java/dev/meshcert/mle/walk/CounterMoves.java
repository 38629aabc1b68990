package dev.meshcert.mle.walk;

import static dev.meshcert.mle.walk.MessagePhrases.with;

import dev.meshcert.bench.Session;
import dev.meshcert.mle.steps.Peers;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Neighbours whose counters stand anywhere in their range, and who replay, leap and are forged in between. */
public final class CounterMoves extends EpisodeMoves {
    private static final String NEXT = "its next frame counter";
    private static final List<Command> COMMANDS = List.of(Command.values());

    private final Set<Integer> met = new HashSet<>(Set.of(0));
    private int count;
    private int newcomers;

    /** With counters of their own, only the device's answers show what it has stored. */
    private boolean ownCounters;

    public CounterMoves(Session session, Peers peers) {
        super(session, peers);
    }

    @Override
    public int length(Dice dice) {
        return (int) dice.logUniform(40, 160);
    }

    @Override
    void plan(MoveMix<Supplier<List<String>>> kinds) {
        count = playable(Math.min(room(), 2 + dice().below(5)));
        ownCounters = dice().oneIn(2);
        if (!network.isSecured()) {
            kinds.always(1, () -> handshake(dice().below(count), "", ""));
            return;
        }
        kinds.always(6, () -> linked(peer -> all(fresh(peer), staleRequest(peer))))
                .add(4, () -> linked(peer -> all(otherCommand(peer), staleRequest(peer))))
                .add(3, () -> linked(peer -> all(lowering(peer), staleRequest(peer))))
                .add(
                        3,
                        () -> linked(peer -> List.of(quoted(peer) + " replays "
                                + MessagePhrases.named(dice().pick(COMMANDS)) + " that it has sent")))
                .add(2, () -> linked(peer -> all(waitUpTo(6000), staleRequest(peer))))
                .add(2, () -> linked(this::staleAfterOthers))
                .add(1, this::strangerRepeats);
        if (ownCounters) {
            kinds.add(1, () -> linked(this::afterLastCounter))
                    .always(2, this::highStart)
                    .always(2, this::lookalike);
        }
        if (ownCounters && network.isAuthenticated()) {
            kinds.add(
                    3,
                    () -> linked(peer -> all(
                            List.of(sends(
                                    peer,
                                    dice().pick(COMMANDS),
                                    with(
                                            "a frame counter " + dice().logUniform(2, 100_000) + " above its last",
                                            phrases().forged()))),
                            request(peer, NEXT))));
        }
    }

    private List<String> linked(IntFunction<List<String>> episode) {
        int peer = dice().below(count);
        List<String> moves = new ArrayList<>();
        if (met.add(peer)) {
            if (dice().oneIn(2)) {
                moves.add(imitates(peer));
            }
            moves.addAll(request(peer, ownCounters ? "frame counter " + firstCounter() : ""));
        } else if (!isLinked(peer)) {
            moves.addAll(request(peer, ownCounters ? NEXT : ""));
        }
        return all(moves, episode.apply(peer));
    }

    /** Often just below a power of two, so that the next few cross it. */
    private long firstCounter() {
        return switch (dice().below(4)) {
            case 0 -> dice().below(3);
            case 1 -> dice().number(32) & ~15L;
            default -> (1L << dice().pick(List.of(8, 15, 16, 24, 31, 32))) - 3 - dice().below(6);
        };
    }

    private List<String> request(int peer, String counter) {
        return handshake(peer, with(counter), with(ownCounters ? NEXT : ""));
    }

    private List<String> fresh(int peer) {
        long step = switch (dice().below(4)) {
            case 0 -> Math.max(1, dice().number(32));
            case 1 -> (1L << 31) + dice().below(1 << 16);
            default -> dice().logUniform(1, 70_000);
        };
        if (ownCounters && dice().oneIn(3)) {
            // One request that is ignored proves nothing, so there are two.
            return all(request(peer, "a frame counter " + step + " above its last"), request(peer, NEXT));
        }
        return request(peer, ownCounters ? NEXT : "");
    }

    private List<String> staleRequest(int peer) {
        String counter = switch (dice().below(ownCounters ? 7 : 6)) {
            case 0 -> "frame counter " + dice().below(2);
            // Lower, though its low bits are higher.
            case 6 -> "a frame counter " + ((1L << dice().pick(List.of(8, 16, 16, 24, 31))) - 1) + " below its last";
            case 1 ->
                "a frame counter " + (ownCounters ? Math.max(1, dice().number(32)) : dice().logUniform(1, 40))
                        + " below its last";
            default -> phrases().stale();
        };
        String disguise = dice().oneIn(8)
                ? dice().pick(List.of(
                        "another short address",
                        "another source port",
                        network.isAuthenticated() ? "security level 7" : "",
                        "an MLE Frame Counter of 0"))
                : "";
        return List.of(sends(
                peer, Command.LINK_REQUEST, phrases().destination(Command.LINK_REQUEST) + with(counter, disguise)));
    }

    /** Every command that the device takes must raise the stored counter. */
    private List<String> otherCommand(int peer) {
        String counter = ownCounters ? NEXT : "";
        if (dice().oneIn(3)) {
            Command accept = dice().oneIn(2) ? Command.LINK_ACCEPT : Command.LINK_ACCEPT_AND_REQUEST;
            String tlv =
                    dice().oneIn(3) ? dice().pick(List.of("its MLE Frame Counter", "an MLE Frame Counter of 0")) : "";
            return all(challenge(peer), List.of(sends(peer, accept, with(counter, tlv))), look());
        }
        Command command = dice().oneIn(2) ? Command.ADVERTISEMENT : Command.UPDATE;
        return List.of(sends(peer, command, phrases().destination(command) + with(counter)));
    }

    private List<String> ofNewcomer(IntFunction<List<String>> episode) {
        int wanted = count + newcomers + 2;
        return playable(Math.min(room(), wanted)) < wanted ? List.of() : episode.apply(count + ++newcomers);
    }

    /** A check that takes counters for signed, or lets them wrap, finds a low one above a high one. */
    private List<String> highStart() {
        return ofNewcomer(peer -> all(
                request(peer, "frame counter " + (FrameCounter.MAX - dice().logUniform(16, 1L << 31))),
                List.of(sends(peer, Command.LINK_REQUEST, with("frame counter " + dice().logUniform(1, 1 << 16))))));
    }

    /** Its counters stay below those of "A", whose address is nearly its own. */
    private List<String> lookalike() {
        return ofNewcomer(peer -> all(
                List.of(imitates(peer)),
                request(0, "a frame counter 100 above its last"),
                request(peer, NEXT),
                request(peer, NEXT),
                request(peer, NEXT)));
    }

    private String imitates(int peer) {
        return quoted(peer) + " has the address of \"A\", but for bit " + (dice().oneIn(3) ? 6 : dice().below(64));
    }

    /** An ordinary replay comes first, as the control. */
    private List<String> afterLastCounter(int peer) {
        return List.of(
                sends(peer, Command.LINK_REQUEST, with("its last frame counter")),
                pause(answerWindow()),
                sends(peer, Command.ADVERTISEMENT, with("frame counter " + FrameCounter.MAX)),
                sends(peer, Command.LINK_REQUEST, with("frame counter " + dice().below(2))));
    }

    /** No discarded message may lower it. */
    private List<String> lowering(int peer) {
        String flaw = switch (dice().below(4)) {
            case 0 -> phrases().forwarded();
            case 1 -> network.isAuthenticated() ? phrases().forged() : "";
            default -> "";
        };
        String message = dice().oneIn(8)
                ? with("an MLE Frame Counter of 0", "no security")
                : with("frame counter " + dice().below(2), flaw);
        return List.of(sends(
                peer,
                dice().pick(List.of(Command.LINK_REQUEST, Command.ADVERTISEMENT, Command.UPDATE, Command.LINK_ACCEPT)),
                message));
    }

    /** Nor may what another neighbour does, or what the device itself is told to do. */
    private List<String> staleAfterOthers(int peer) {
        int other = (peer + 1) % count;
        List<String> between = switch (dice().below(3)) {
            case 0 ->
                met.contains(other)
                        ? List.of(sends(other, Command.LINK_REJECT, with(ownCounters ? NEXT : "")))
                        : List.of();
            case 1 -> askGroup();
            default -> all(challenge(peer), look());
        };
        return all(between, staleRequest(peer));
    }

    private List<String> strangerRepeats() {
        int stranger = count < room() ? count : 0;
        String counter = with(ownCounters ? NEXT : "");
        return all(
                List.of(
                        sends(stranger, dice().oneIn(2) ? Command.ADVERTISEMENT : Command.LINK_REQUEST, counter),
                        awaitsAnswer(stranger)),
                staleRequest(stranger));
    }
}
