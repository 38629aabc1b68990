package dev.meshcert.mle.walk;

import static dev.meshcert.mle.walk.MessagePhrases.with;

import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.steps.Peers;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.MoveMix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Multicast requests, alone and in bursts, and requests of the device's that get no answer or a late one. */
public final class TimingMoves extends EpisodeMoves {
    private static final int LONGEST_BURST = 12;

    private int count;
    private int strangers;
    private String extra = "";

    public TimingMoves(Session session, Peers peers) {
        super(session, peers);
    }

    @Override
    public int length(Dice dice) {
        return (int) dice.logUniform(120, 320);
    }

    @Override
    void plan(MoveMix<Supplier<List<String>>> kinds) {
        count = playable(dice().oneIn(2) ? LONGEST_BURST : 2 + dice().below(3));
        extra = dice().pick(List.of("", "", "", "a Timeout of 60 s", "a Network Parameter Request"));
        kinds.always(2, this::burst)
                .add(4, this::single)
                .add(3, this::stranger)
                .add(2, this::parameterRequest)
                .add(1, this::replaced);
        if (profile.hasSteppedClock()) {
            kinds.add(2, this::unanswered).add(1, this::unansweredTogether).add(1, this::answeredLate);
        }
    }

    private String multicast(int peer) {
        return sends(
                peer,
                Command.LINK_REQUEST,
                phrases().group()
                        + with(
                                dice().oneIn(2) ? extra : "",
                                dice().oneIn(8) ? "a Challenge of " + (4 + dice().below(40)) + " bytes" : ""));
    }

    private static List<String> finish(int peer) {
        return List.of(awaitsAnswer(peer), acceptsIfChallenged(peer, ""));
    }

    private List<String> single() {
        int peer = dice().below(count);
        return all(List.of(multicast(peer)), finish(peer));
    }

    /** Each leaves once it has its answer, so that the next finds room. */
    private List<String> stranger() {
        int peer = profile.can(Controls.CONFIGURE) ? count + strangers++ : dice().below(count);
        return List.of(multicast(peer), awaitsAnswer(peer), sends(peer, Command.LINK_REJECT, ""));
    }

    private List<String> burst() {
        List<String> requests = new ArrayList<>();
        List<String> answers = new ArrayList<>();
        for (int peer = dice().oneIn(2) ? 0 : dice().below(count); peer < count; peer++) {
            requests.add(dice().oneIn(8) ? sends(peer, Command.LINK_REQUEST, "") : multicast(peer));
            if (dice().oneIn(6)) {
                requests.add(pause(dice().logUniform(1, 600)));
            }
            answers.addAll(finish(peer));
        }
        return all(requests, answers);
    }

    private List<String> parameterRequest() {
        int peer = dice().below(count);
        Command carrier = dice().oneIn(3) ? Command.LINK_REQUEST : Command.ADVERTISEMENT;
        return all(
                linkUnlessLinked(peer),
                List.of(
                        sends(peer, carrier, phrases().group() + with("a Network Parameter Request")),
                        pause(answerWindow())));
    }

    /** A second request comes while the answer to the first is waiting. */
    private List<String> replaced() {
        int peer = dice().below(count);
        return all(
                List.of(
                        multicast(peer),
                        pause(dice().logUniform(1, 900)),
                        dice().oneIn(2) ? multicast(peer) : sends(peer, Command.LINK_REQUEST, "")),
                finish(peer));
    }

    private String outlast(String timer) {
        return pause((profile.number(Names.MRC) + 2) * profile.timer(timer) * 11 / 10);
    }

    private List<String> unanswered() {
        int peer = dice().below(count);
        return switch (dice().below(4)) {
            case 0 -> all(askGroup(), List.of(outlast(Names.MRT)));
            case 1 ->
                List.of(
                        sends(peer, Command.LINK_REJECT, ""),
                        sends(peer, Command.LINK_REQUEST, phrases().destination(Command.LINK_REQUEST)),
                        outlast(Names.URT));
            default -> all(challenge(peer), List.of(outlast(Names.URT)));
        };
    }

    /** Each request has a timer and a count of its own, which another's start or end leaves alone. */
    private List<String> unansweredTogether() {
        List<String> moves = new ArrayList<>(dice().oneIn(3) ? askGroup() : List.of());
        for (int peer = 0; peer < Math.min(count, 2 + dice().below(5)); peer++) {
            moves.addAll(all(challenge(peer), waitUpTo(profile.timer(Names.URT))));
        }
        return all(
                moves,
                dice().oneIn(2) ? List.of("\"A\" accepts if it is challenged") : List.of(),
                List.of(outlast(Names.URT)));
    }

    private List<String> answeredLate() {
        int peer = dice().below(count);
        long timeout = profile.timer(Names.URT);
        Command answer =
                dice().pick(List.of(Command.LINK_ACCEPT, Command.LINK_ACCEPT_AND_REQUEST, Command.LINK_REJECT));
        return all(
                challenge(peer),
                List.of(
                        pause(1 + dice().below(3) * timeout * 11 / 10),
                        sends(peer, answer, ""),
                        pause(timeout * 3 / 2)));
    }
}
