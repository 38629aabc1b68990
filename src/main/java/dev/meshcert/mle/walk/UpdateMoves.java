package dev.meshcert.mle.walk;

import static dev.meshcert.mle.walk.MessagePhrases.with;

import dev.meshcert.bench.Session;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.steps.ParameterValues;
import dev.meshcert.mle.steps.Peers;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Dice;
import dev.meshcert.walk.MoveMix;
import dev.meshcert.walk.Waits;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** Updates whose delays overlap, announcements of the device's own, and requests for the values in effect. */
public final class UpdateMoves extends EpisodeMoves {
    private static final List<String> OTHER_TLVS = List.of(
            "a Mode TLV",
            "an unassigned TLV",
            "a Source Address",
            "a Timeout of 240 s",
            "its MLE Frame Counter",
            "a partial list of nobody",
            "a Challenge of 8 bytes",
            "a Network Parameter Request");

    private final List<Integer> changeable;
    private List<Integer> ids = List.of();
    private int count;
    private long longestDelay;
    private boolean waitedLong;

    public UpdateMoves(Session session, Peers peers, ParameterValues values) {
        super(session, peers);
        changeable = values.changeableIds();
    }

    @Override
    public int length(Dice dice) {
        return (int) dice.logUniform(40, 160);
    }

    @Override
    void plan(MoveMix<Supplier<List<String>>> kinds) {
        count = playable(Math.min(room(), 1 + dice().below(3)));
        ids = changeable;
        longestDelay = profile.hasSteppedClock() ? dice().pick(List.of(300L, 1500L, 4000L)) : 1000;
        kinds.always(1, this::parameterRequest);
        if (ids.isEmpty()) {
            return;
        }
        kinds.always(5, () -> updates(1))
                .always(5, () -> updates(2 + dice().below(3)))
                .add(1, this::flood)
                .add(2, this::mixed)
                .add(3, this::flawedBetween)
                .always(3, this::replay)
                .always(2, this::oddPayload)
                .add(1, this::series)
                .add(1, this::endlessDelay);
        if (profile.hasSteppedClock()) {
            kinds.add(1, this::longDelay);
        }
        if (profile.can(Names.SET_PARAMETER) && profile.has(Names.SENDS_UPDATES)) {
            kinds.always(3, this::announcement);
        }
        if (profile.can(Names.REQUEST_PARAMETERS) && profile.has(Names.SENDS_PARAMETER_REQUESTS)) {
            kinds.add(
                    1,
                    () -> List.of("the device is told to ask " + quoted(dice().below(count))
                            + " for the network parameters"));
        }
    }

    private String title() {
        return NetworkParameter.TITLES.get(dice().pick(ids));
    }

    private long delay() {
        return dice().oneIn(4)
                ? 0
                : 1 + (dice().oneIn(2) ? dice().below((int) longestDelay) : dice().logUniform(1, longestDelay));
    }

    private static String change(String title, long delay) {
        return "a new " + title + (delay == 0 ? "" : " after " + delay + " ms");
    }

    /** A new channel or PAN may have ended the link since this was drawn, so the neighbour always asks again. */
    private List<String> from(int peer, String clauses) {
        return all(handshake(peer, "", ""), List.of(sends(peer, Command.UPDATE, clauses)));
    }

    private String destination() {
        return dice().oneIn(5) ? " to the site group" : phrases().destination(Command.UPDATE);
    }

    /** Several changes, in one Update or in several, which come while the others are waiting. */
    private List<String> updates(int changes) {
        int peer = dice().below(count);
        List<String> moves = new ArrayList<>(handshake(peer, "", ""));
        for (int left = changes; left > 0; ) {
            int together = dice().oneIn(2) ? 1 : 1 + dice().below(left);
            left -= together;
            moves.add(sends(
                    peer,
                    Command.UPDATE,
                    destination()
                            + with(dice().several(together, () -> change(title(), delay()))
                                    .toArray(String[]::new))));
            if (left > 0 && dice().oneIn(2)) {
                moves.add(pause(1 + delay() / 2));
            }
        }
        return all(moves, dice().oneIn(4) ? distraction(peer) : List.of(), List.of(pause(longestDelay + 50)));
    }

    /** What else happens must leave a waiting change alone. */
    private List<String> distraction(int peer) {
        return switch (dice().below(4)) {
            case 0 -> List.of(sends(peer, Command.LINK_REJECT, ""));
            case 1 -> all(challenge(peer), List.of(acceptsIfChallenged(peer, "")));
            case 2 -> List.of(sends(peer, Command.LINK_REQUEST, phrases().group()));
            default -> List.of(sends(peer, Command.LINK_REQUEST, with("a Network Parameter Request")));
        };
    }

    /** A device that is out of room may drop a change, but may not apply it early. */
    private List<String> flood() {
        List<String> moves = new ArrayList<>(handshake(0, "", ""));
        for (int i = 2 + dice().below(5); i > 0; i--) {
            moves.add(sends(
                    0,
                    Command.UPDATE,
                    with(dice().several(1 + dice().below(6), () -> change(title(), longestDelay / 2 + delay()))
                            .toArray(String[]::new))));
        }
        return all(moves, List.of(pause(2 * longestDelay)));
    }

    /** Each change that takes effect must free its room for the next. */
    private List<String> series() {
        return all(
                handshake(0, "", ""),
                Collections.nCopies(40 + dice().below(50), sends(0, Command.UPDATE, "")),
                List.of(pause(answerWindow())));
    }

    private List<String> mixed() {
        String last = dice().oneIn(2) ? change(title(), 0) : "";
        String order = dice().oneIn(3) ? "its TLVs in reverse order" : "";
        return all(
                from(
                        dice().below(count),
                        destination()
                                + with(
                                        change(title(), dice().oneIn(2) ? 0 : delay()),
                                        dice().pick(OTHER_TLVS),
                                        last,
                                        order)),
                List.of(pause(longestDelay + 50)));
    }

    /** A discarded Update neither takes effect nor cancels a lawful one, and a recording does not bring a value back. */
    private List<String> flawedBetween() {
        int peer = dice().below(count);
        String title = title();
        String flawed = sends(
                peer,
                Command.UPDATE,
                phrases().anyDestination(Command.UPDATE)
                        + with(
                                change(dice().oneIn(2) ? title : title(), delay()),
                                phrases().excuse(6),
                                dice().pick(phrases().flaws()).get()));
        return all(from(peer, with(change(title, delay()))), List.of(flawed, pause(longestDelay + 50)));
    }

    /** The effect of the first Update shows that the device has its counter, be it from a stranger or for the whole site. */
    private List<String> replay() {
        if (!network.isSecured()) {
            return List.of();
        }
        int peer = dice().oneIn(3) && count < room() ? count : dice().below(count);
        String destination = dice().oneIn(2) ? " to the site group" : phrases().destination(Command.UPDATE);
        return all(
                peer < count ? handshake(peer, "", "") : List.of(),
                List.of(
                        sends(peer, Command.UPDATE, destination),
                        pause(profile.timer(Names.RESPONSE) + 1),
                        network.isAuthenticated() && dice().oneIn(3)
                                ? sends(peer, Command.UPDATE, with(phrases().forged()))
                                : pause(1),
                        sends(peer, Command.UPDATE, destination + with("its last frame counter"))));
    }

    private List<String> oddPayload() {
        if (!ids.contains(NetworkParameter.BEACON_PAYLOAD)) {
            return List.of();
        }
        int length = dice().oneIn(4) ? dice().size(Tlv.MAX_LENGTH - NetworkParameter.HEADER_SIZE) : dice().below(64);
        return all(
                from(dice().below(count), with("a Beacon Payload of " + length + " bytes after " + delay() + " ms")),
                List.of(pause(longestDelay + 50)),
                parameterRequest());
    }

    /** Just past a power of two, so that a device with too few bits applies it soon. It holds its place for good. */
    private List<String> endlessDelay() {
        long delay = dice().oneIn(4)
                ? FrameCounter.MAX - dice().below(2000)
                : (1L << (22 + dice().below(10))) + dice().below(500);
        return all(from(dice().below(count), with(change(title(), delay))), List.of(pause(600)));
    }

    private List<String> longDelay() {
        if (waitedLong) {
            return List.of();
        }
        waitedLong = true;
        long delay =
                dice().oneIn(2) ? Waits.pastWrap(dice(), 15 + dice().below(2), 500) : dice().logUniform(5000, 40_000);
        return all(
                from(dice().below(count), with(change(title(), delay))),
                List.of(pause(delay + delay / 100 + answerWindow())));
    }

    private List<String> announcement() {
        long delay = dice().oneIn(3) ? dice().number(32) : delay();
        return List.of(
                "the device is told to announce a new \"" + title() + "\" with a delay of " + delay + " ms",
                pause(answerWindow()));
    }

    private List<String> parameterRequest() {
        int peer = dice().below(count);
        Command carrier = dice().oneIn(2) ? Command.LINK_REQUEST : Command.ADVERTISEMENT;
        return all(
                handshake(peer, "", ""),
                List.of(
                        pause(answerWindow()),
                        sends(peer, carrier, " to the device" + with("a Network Parameter Request")),
                        pause(answerWindow())));
    }
}
