package dev.meshcert.mle.walk;

import static dev.meshcert.mle.walk.MessagePhrases.with;

import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.steps.Peers;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.MoveMix;
import dev.meshcert.walk.Waits;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Restarts after any number of messages, counters near their limits, new keys and long silences. */
public final class LifetimeMoves extends EpisodeMoves {
    private int count;

    private int longWaitsLeft = 1;
    private boolean mayExhaust;

    public LifetimeMoves(Session session, Peers peers) {
        super(session, peers);
    }

    @Override
    public int length(Dice dice) {
        return (int) dice.logUniform(40, 500);
    }

    @Override
    void plan(MoveMix<Supplier<List<String>>> kinds) {
        count = playable(Math.min(room(), 2 + dice().below(3)));
        mayExhaust = dice().oneIn(3);
        kinds.always(3, this::anyMessage).add(1, this::manyChallenges);
        if (profile.hasSteppedClock()) {
            kinds.add(1, this::longSilence);
        }
        if (profile.can(Controls.REBOOT)) {
            kinds.always(3, this::reboot);
        }
        if (profile.can(Names.SET_COUNTER) && network.isSecured()) {
            kinds.add(2, this::moveCounter);
        }
        if (profile.can(Names.SET_KEY) && network.isSecured()) {
            kinds.add(1, this::newKey);
        }
    }

    private int peer() {
        return dice().below(count);
    }

    /** Each kind of message has its own way to the counter and to storage. */
    private List<String> anyMessage() {
        int peer = peer();
        return switch (dice().below(10)) {
            case 0 -> all(challenge(peer), waitUpTo(2500));
            case 1 -> askGroup();
            case 2 -> look();
            case 3 -> List.of(sends(peer, Command.LINK_REQUEST, with("a Network Parameter Request")));
            case 4 -> List.of("the device is told to announce a new \"Beacon Payload\" with a delay of 100 ms");
            case 5 ->
                List.of(
                        profile.can(Controls.CONFIGURE)
                                ? quoted(count) + " sends data that the link layer has secured"
                                : pause(1));
            case 6 -> List.of(sends(count, Command.ADVERTISEMENT, " to the device" + with("I=0 O=1")));
            case 7 -> List.of(sends(peer, Command.UPDATE, with("every parameter")));
            default -> handshake(peer, phrases().destination(Command.LINK_REQUEST), "");
        };
    }

    /** Enough to pass the blocks in which a counter is saved, or a short cycle of Challenges. */
    private List<String> manyChallenges() {
        int peer = peer();
        List<String> moves = new ArrayList<>();
        List<String> once = dice().oneIn(2)
                ? List.of(sends(peer, Command.LINK_REQUEST, ""), awaitsAnswer(peer))
                : all(
                        challenge(peer),
                        profile.has(Names.CHALLENGE_BACK) ? List.of() : List.of(sends(peer, Command.LINK_REJECT, "")));
        moves.add(sends(peer, Command.LINK_REJECT, ""));
        for (long i = dice().logUniform(8, 270); i > 0; i--) {
            moves.addAll(once);
        }
        return moves;
    }

    private List<String> reboot() {
        int peer = peer();
        List<String> moves = all(anyMessage(), List.of("the device reboots"));
        if (dice().oneIn(5)) {
            moves.add("the device reboots");
        }
        return all(
                moves,
                dice().oneIn(3) ? anyMessage() : List.of(),
                dice().oneIn(2) ? challenge(peer) : handshake(peer, "", ""),
                checkKeys());
    }

    private List<String> checkKeys() {
        return profile.can(Names.KEY_CHECK) && dice().oneIn(2)
                ? List.of("the device is told to report its other keys")
                : List.of();
    }

    private List<String> moveCounter() {
        int used = Long.SIZE - Long.numberOfLeadingZeros(Math.max(0, highestCounter()) + 8);
        int bits = mayExhaust && dice().oneIn(2)
                ? 32
                : Math.min(31, dice().oneIn(2) ? (used / 8 + 1) * 8 : used + dice().below(6));
        long counter = (1L << bits)
                - (dice().oneIn(2) ? 2 + dice().below(4) : dice().logUniform(2, Math.min(2000, 1L << (bits - 1))));
        return all(
                anyMessage(),
                List.of("the device's frame counter is moved up to " + counter),
                anyMessage(),
                anyMessage(),
                profile.can(Controls.REBOOT) && dice().oneIn(2) ? reboot() : anyMessage());
    }

    private List<String> newKey() {
        int peer = peer();
        List<String> link = handshake(peer, "", "");
        return all(
                link,
                List.of("the device is given a new key"),
                link,
                link,
                List.of(sends(peer, Command.LINK_REQUEST, with(phrases().stale()))),
                checkKeys());
    }

    /** An age that is kept in 16 bits wraps, and a dead link or an old Challenge lives again. */
    private List<String> longSilence() {
        if (longWaitsLeft-- <= 0) {
            return List.of();
        }
        int peer = peer();
        long wait = dice().oneIn(3)
                ? dice().pick(List.of(256_000L, 1L << 31, 1L << 32)) + dice().below(500)
                : Waits.pastWrap(dice(), 16, 500);
        return all(
                handshake(peer, "", ""),
                List.of(sends(peer, Command.ADVERTISEMENT, with("I=1 O=1")), pause(affordable(wait))),
                look(),
                List.of(sends(peer, Command.ADVERTISEMENT, "")),
                look());
    }
}
