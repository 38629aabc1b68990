package dev.meshcert.mle.walk;

import static dev.meshcert.mle.walk.MessagePhrases.with;

import dev.meshcert.bench.Session;
import dev.meshcert.mle.contract.Names;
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

    public DiscardMoves(Session session, Peers peers) {
        super(session, peers);
    }

    @Override
    public int length(Dice dice) {
        return (int) dice.logUniform(120, 300);
    }

    @Override
    void plan(MoveMix<Supplier<List<String>>> kinds) {
        count = playable(Math.min(room() - 1, 3 + dice().below(6)));
        // Some breaches count only when they recur, so a walk keeps to a few flaws.
        List<Supplier<String>> possible = phrases().flaws();
        flaws = dice().several(1 + dice().below(3), () -> dice().pick(possible));
        kinds.always(4, () -> round(this::request))
                .always(4, () -> round(this::advertisement))
                .always(2, () -> round(this::reject))
                .always(2, () -> round(this::update))
                .always(4, this::accept)
                .add(2, () -> round(this::parameterRequest))
                .add(2, this::stranger)
                .add(1, this::shortTimeout)
                .add(1, this::endOfRequest);
    }

    /** One neighbour's part in a round: what prepares its state, and the flawed message. */
    private record Turn(List<String> before, String message) {}

    private String flawed(int peer, Command command, String content) {
        return sends(
                peer,
                command,
                phrases().anyDestination(command)
                        + with(content, phrases().excuse(), dice().pick(flaws).get()));
    }

    private List<String> round(IntFunction<Turn> turnOf) {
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
                                        dice().pick(flaws).get())));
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
                List.of(flawed(peer, command, toGroup ? "the Response to the multicast" : "")),
                look(),
                List.of(quoted(peer) + " accepts if it is challenged"));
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
        Command command = dice().oneIn(2) ? Command.LINK_ACCEPT : Command.LINK_REJECT;
        long timeout = profile.timer(Names.URT);
        List<String> once = all(
                challenge(peer),
                List.of(
                        flawed(peer, command, ""),
                        pause(timeout * 9 / 4 + answerWindow() - 1000),
                        quoted(peer) + " accepts if it is challenged"));
        return all(
                challenge(peer),
                List.of(
                        pause(timeout * 11 / 10 + 1),
                        quoted(peer) + " accepts if it is challenged",
                        pause(answerWindow())),
                once,
                List.of(pause(timeout)),
                once);
    }
}
