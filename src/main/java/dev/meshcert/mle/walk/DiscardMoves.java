package dev.meshcert.mle.walk;

import static dev.meshcert.mle.walk.MessagePhrases.with;

import dev.meshcert.bench.Session;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.steps.Peers;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/**
 * Rounds in which each neighbour sends a message that section 8 discards, and whose effect would show. The device
 * advertises before and after, so that any change has one cause.
 */
public final class DiscardMoves extends EpisodeMoves {
    private List<Supplier<String>> flaws = List.of();
    private int count;

    /** Some breaches count only when they recur, so this many neighbours in a round have the same flaw. */
    private int alike;

    private int firstFlaw;
    private boolean hasRetransmitted;

    public DiscardMoves(Session session, Peers peers) {
        super(session, peers);
    }

    @Override
    public int length(Dice dice) {
        return (int) dice.logUniform(250, 500);
    }

    @Override
    void plan(MoveMix<Supplier<List<String>>> kinds) {
        flaws = phrases().flaws();
        alike = dice().oneIn(3) ? 3 : 2;
        count = playable(Math.min(room() - 1, dice().oneIn(4) ? 3 + dice().below(4) : alike * flaws.size()));
        kinds.always(3, () -> round(this::request))
                .always(3, () -> round(this::advertisement))
                .always(3, () -> round(this::reject))
                .add(1, () -> round(this::update))
                .always(7, this::accept)
                .add(2, () -> round(this::parameterRequest))
                .add(2, this::stranger)
                .add(1, this::shortTimeout)
                .always(2, this::volley)
                .always(4, this::endOfRequest);
    }

    /** One neighbour's part in a round: what prepares its state, and the flawed message. */
    private record Turn(List<String> before, String message) {}

    private String flawed(int peer, Command command, String content) {
        return flawed(peer, command, content, flawOf(peer));
    }

    private Supplier<String> flawOf(int peer) {
        return flaws.get((firstFlaw + peer / alike) % flaws.size());
    }

    private String flawed(int peer, Command command, String content, Supplier<String> flaw) {
        return sends(
                peer,
                command,
                phrases().anyDestination(command) + with(content, phrases().excuse(6), flaw.get()));
    }

    private List<String> round(IntFunction<Turn> turnOf) {
        firstFlaw = dice().below(flaws.size());
        List<String> before = new ArrayList<>();
        List<String> messages = new ArrayList<>();
        for (int peer = 0; peer < count; peer++) {
            Turn turn = turnOf.apply(peer);
            before.addAll(linkUnlessLinked(peer));
            before.addAll(turn.before());
            messages.add(turn.message());
        }
        return all(before, before.isEmpty() ? List.of() : look(), messages, look());
    }

    private static List<String> report(int peer, boolean linked) {
        return List.of(sends(peer, Command.ADVERTISEMENT, with(linked ? "I=1 O=1" : "I=0 O=1")));
    }

    private List<String> atTimesReport(int peer) {
        return dice().oneIn(2) ? report(peer, true) : List.of();
    }

    private Turn request(int peer) {
        String extra = dice().oneIn(6) ? "a Timeout of 240 s" : phrases().requestExtra();
        return new Turn(
                atTimesReport(peer),
                flawed(peer, dice().oneIn(5) ? Command.LINK_ACCEPT_AND_REQUEST : Command.LINK_REQUEST, extra));
    }

    private Turn advertisement(int peer) {
        boolean state = dice().oneIn(2);
        return new Turn(
                report(peer, state),
                flawed(peer, Command.ADVERTISEMENT, phrases().listSetting(!state)));
    }

    private Turn reject(int peer) {
        return new Turn(report(peer, true), flawed(peer, Command.LINK_REJECT, ""));
    }

    private Turn update(int peer) {
        return new Turn(
                atTimesReport(peer),
                flawed(peer, Command.UPDATE, dice().oneIn(3) ? "a delay of " + dice().logUniform(1, 400) + " ms" : ""));
    }

    private Turn parameterRequest(int peer) {
        Command carrier = dice().oneIn(2) ? Command.LINK_REQUEST : Command.ADVERTISEMENT;
        return new Turn(
                atTimesReport(peer),
                sends(
                        peer,
                        carrier,
                        " to the device"
                                + with(
                                        "a Network Parameter Request",
                                        flawOf(peer).get())));
    }

    /** A device may have room for one open request, so the neighbours take turns. */
    private List<String> accept() {
        int peer = dice().below(count);
        Command command = dice().oneIn(2) ? Command.LINK_ACCEPT : Command.LINK_ACCEPT_AND_REQUEST;
        boolean toGroup = profile.can(Names.LINK_REQUEST) && dice().oneIn(4);
        return all(
                linkUnlessLinked(peer),
                report(peer, false),
                toGroup ? askGroup() : challenge(peer),
                look(),
                List.of(flawed(peer, command, toGroup ? "the Response to the multicast" : "", dice().pick(flaws))),
                look(),
                List.of(acceptsIfChallenged(peer, "")));
    }

    /** An Update's value and a request's Challenge name their message, so any flaws can follow each other at once. */
    private List<String> volley() {
        List<String> moves = new ArrayList<>(linkUnlessLinked(0));
        for (Supplier<String> flaw : flaws) {
            for (Command command : List.of(Command.UPDATE, Command.LINK_REQUEST)) {
                moves.add(sends(
                        0,
                        command,
                        phrases().anyDestination(command) + with(phrases().excuse(2), flaw.get())));
            }
        }
        return all(moves, List.of(pause(answerWindow())));
    }

    private List<String> stranger() {
        List<String> moves = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            moves.add(
                    dice().oneIn(2)
                            ? flawed(count, Command.LINK_REQUEST, "")
                            : flawed(count, Command.ADVERTISEMENT, phrases().listNaming(true, true)));
        }
        return all(moves, List.of(pause(answerWindow())));
    }

    private List<String> shortTimeout() {
        return all(
                round(peer -> new Turn(report(peer, true), flawed(peer, Command.LINK_REQUEST, "a Timeout of 1 s"))),
                List.of(pause(600)),
                look());
    }

    /** The request is left alone afterwards, to show whether its retransmissions go on. */
    private List<String> endOfRequest() {
        if (!profile.hasSteppedClock()) {
            return List.of();
        }
        int peer = dice().below(count);
        String flaw = with(dice().pick(flaws).get());
        long timeout = profile.timer(Names.URT);
        String over = pause(timeout * 9 / 4 + answerWindow() - Network.MAX_RESPONSE_DELAY);
        List<String> once = all(
                report(peer, true),
                challenge(peer),
                look(),
                List.of(
                        sends(peer, Command.LINK_ACCEPT, flaw),
                        sends(peer, Command.LINK_REJECT, flaw),
                        over,
                        acceptsIfChallenged(peer, "")));
        List<String> control = hasRetransmitted
                ? List.of()
                : all(challenge(count), List.of(pause(timeout * 11 / 10 + 1), acceptsIfChallenged(count, "")));
        hasRetransmitted = true;
        return all(List.of(over), control, handshake(peer, "", ""), look(), once, once);
    }
}
