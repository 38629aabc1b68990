package dev.meshcert.umesh.walk;

import dev.meshcert.bench.Session;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Dice;
import dev.meshcert.protocol.Profile;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.steps.Declarations;
import dev.meshcert.umesh.steps.Peers;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What all moves of one walk share: the device's configuration, the peers, and the moves that are drawn but not yet made. */
final class WalkPlan {
    private static final int MOST_DRAWS = 50;
    private static final long LONG_ROTATION = 200_000;
    private static final long LONG_GRACE = 70_000;
    private static final List<Long> EDGE_TIDS = List.of(
            1L,
            127L,
            128L,
            255L,
            256L,
            16_383L,
            16_384L,
            65_535L,
            65_536L,
            1L << 21,
            1L << 28,
            1L << 31,
            Dialect.MAX_INTEGER);

    final Dice dice;
    final Session session;
    final Profile profile;
    final Declarations declared;
    final Peers neighbours;
    final UmeshModel model;

    /** The mode of the device's own packets. */
    final Mode mode;

    /** Empty if the device has none that is known. */
    final Bytes address;

    final long rotation;
    final long grace;

    private final Deque<Supplier<Optional<String>>> agenda = new ArrayDeque<>();
    private final List<String> peers = new ArrayList<>();
    private final Set<Long> tids = new HashSet<>();
    private final int crowd;
    private final int tidStyle;
    private final long baseTid;
    private final int room;
    private String options;

    /**
     * Draws a configuration.
     *
     * @param rotates whether the device is to change its TID, if it can
     * @param crowd how many peers there may be
     */
    WalkPlan(Dice dice, Session session, Declarations declared, Peers neighbours, boolean rotates, int crowd) {
        this.dice = dice;
        this.session = session;
        this.profile = session.profile();
        this.declared = declared;
        this.neighbours = neighbours;
        this.model = (UmeshModel) session.watcher();
        this.crowd = crowd;
        this.room = (int) profile.number(Terms.MAX_LENGTH) - UmeshModel.LONGEST_OVERHEAD;
        this.tidStyle = dice.below(4);
        this.baseTid = dice.random().nextLong(1, Dialect.MAX_INTEGER);
        boolean agent = declared.hasAgent();
        Mode usual = declared.carrier();
        this.mode = agent && dice.oneIn(2) ? dice.pick(modes(any -> true)) : usual;
        this.address = agent
                ? address(dice)
                : profile.claims()
                        .values()
                        .find(Terms.ADDRESS)
                        .map(Bytes::fromHex)
                        .orElse(Bytes.EMPTY);
        long period = agent && rotates ? profile.timer(Terms.TID_ROTATION) : 0;
        boolean slowly = period > 0 && period < LONG_ROTATION && profile.hasSteppedClock() && dice.oneIn(2);
        this.rotation = slowly ? LONG_ROTATION : period * (1 + dice.below(3));
        long usualGrace = profile.timer(Terms.TID_GRACE);
        this.grace = rotation == 0
                ? 0
                : dice.pick(List.of(
                        usualGrace,
                        usualGrace,
                        2 * usualGrace,
                        0L,
                        slowly ? LONG_GRACE : 3 * period,
                        slowly ? LONG_GRACE : usualGrace));
        // The mode of its own packets stays open, so that the peers can speak uORP in it.
        this.options = (mode != Mode.PLAIN && dice.oneIn(4) ? " plain=0" : "")
                + (mode.family() != Mode.Family.CRC && dice.oneIn(3) ? " crc=0" : "");
    }

    /** For a walk without uORP: the device is to refuse plain packets, those with a CRC, or both. */
    void refuseUnauthenticated() {
        options = dice.pick(List.of(" plain=0", " crc=0", " crc=0", " plain=0 crc=0"));
    }

    String opening() {
        return declared.hasAgent()
                ? "the device is running with \"mode=" + mode + options
                        + (rotation == 0 ? "" : " rotation=" + rotation + " grace=" + grace) + " address=" + address
                        + "\""
                : "the device is running";
    }

    /** The device's modes that the rig can speak. */
    List<Mode> modes(Predicate<Mode> which) {
        return Stream.of(Mode.values())
                .filter(each -> declared.has(each) && (!each.keyed() || profile.can(Actions.INSTALL_KEY)))
                .filter(which)
                .toList();
    }

    /** Mostly short, and at times at the edge of a header's length field, or with zeros in it. */
    static Bytes address(Dice dice) {
        int size = switch (dice.below(6)) {
            case 0 -> dice.pick(List.of(1, 15, 16, 17, 32, 33, 48, 49, 63, 64));
            case 1 -> 1 + dice.below(Request.MAX_ADDRESS_SIZE);
            default -> 2 + dice.below(7);
        };
        Bytes address = dice.bytes(size);
        return dice.oneIn(6) ? address.with(dice.below(size), 0) : address;
    }

    /** A peer's name in quotes. A new one first gets its TID. */
    String peer() {
        if (peers.size() < crowd && (peers.size() < 2 || dice.oneIn(3))) {
            return newPeer();
        }
        return dice.pick(peers);
    }

    /** For moves that name "A" and "B". */
    void meetFirstPeers() {
        while (peers.size() < 2) {
            newPeer();
        }
    }

    String peerOtherThan(String other) {
        String peer = peer();
        return peer.equals(other) ? peers.get((peers.indexOf(other) + 1) % peers.size()) : peer;
    }

    String newPeer() {
        int number = peers.size();
        String name = "\"" + (char) ('A' + number % 26) + (number < 26 ? "" : Integer.toString(number / 26)) + "\"";
        peers.add(name);
        long tid = switch (tidStyle) {
            case 0 -> dice.pick(EDGE_TIDS);
            case 1 -> baseTid ^ (number == 0 ? 0 : 1L << (8 + dice.below(24)));
            case 2 -> dice.logUniform(1 << 7, Dialect.MAX_INTEGER);
            default -> 0;
        };
        if (tid > 0 && declared.hasAgent() && tids.add(tid) && !model.tids().contains(new Tid(tid))) {
            add(name + " has the TID " + tid);
        }
        return name;
    }

    int indexOf(String peer) {
        return peers.indexOf(peer);
    }

    void add(String move) {
        agenda.add(() -> Optional.of(move));
    }

    /** Draws moves only when their turn has come, for those that depend on what the device has done by then. */
    void later(Runnable draw) {
        agenda.add(() -> {
            List<Supplier<Optional<String>>> rest = List.copyOf(agenda);
            agenda.clear();
            draw.run();
            agenda.addAll(rest);
            return Optional.empty();
        });
    }

    /** Adds a move if the rig has the control. */
    void addIf(String control, String move) {
        if (profile.can(control)) {
            add(move);
        }
    }

    /** The next move. The argument adds more when there are none. */
    String next(Runnable more) {
        for (int draws = 0; ; ) {
            if (agenda.isEmpty()) {
                // A rig may have none of a walk's moves.
                if (++draws > MOST_DRAWS) {
                    return "1 ms pass";
                }
                more.run();
            } else {
                Optional<String> move = agenda.remove().get();
                if (move.isPresent()) {
                    return move.get();
                }
            }
        }
    }

    /** The most bytes of data that surely fit a packet. */
    int room() {
        return room;
    }
}
