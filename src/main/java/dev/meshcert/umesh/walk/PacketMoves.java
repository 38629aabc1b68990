package dev.meshcert.umesh.walk;

import dev.meshcert.protocol.Dice;
import dev.meshcert.steps.ClauseParser;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.steps.Damage;
import dev.meshcert.umesh.steps.PacketClauses.Twist;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Layer 2: packets in and out in every mode, size and protocol, and the life of keys. */
final class PacketMoves {
    private static final List<Integer> EDGE_SIZES =
            List.of(0, 1, 15, 16, 17, 32, 63, 64, 65, 127, 128, 129, 191, 192, 193);
    private static final List<String> ODDITIES = words(
            Twist.SECOND_CONTROL_BYTE,
            Twist.THIRD_CONTROL_BYTE,
            Twist.FIVE_CONTROL_BYTES,
            Twist.RESERVED_BITS,
            Twist.PADDED_TIDS);
    private static final List<String> DAMAGES = words(
            Damage.LENGTH_TOO_HIGH,
            Damage.LAST_BYTE_LOST,
            Damage.BYTE_ADDED,
            Damage.NO_STID,
            Twist.RESERVED_MODE,
            Twist.STID_OVER_32_BITS,
            Twist.STID_OF_SIX_BYTES);
    private static final List<String> WRONG_CHECKS = words(
            Damage.BODY,
            Damage.BODY,
            Damage.STID,
            Damage.CONTROL,
            Damage.NO_CHECK,
            Damage.CHECK_START,
            Damage.CHECK_SECOND,
            Damage.CHECK_BEFORE_END,
            Damage.CHECK_END,
            Damage.CHECK_TWICE,
            Damage.CHECK_OF_ZEROS,
            Damage.CHECK_OF_ONES);
    private static final List<String> WRONG_KEYS =
            words(Twist.UNKNOWN_KEY, Twist.REVERSE_KEY, Twist.BROADCAST_KEY, Twist.UNICAST_KEY, Twist.NO_KEY);
    private static final List<String> STRANGERS = words(Twist.ZERO_TID, Twist.HIGHEST_TID);

    private final WalkPlan plan;
    private final Dice dice;

    /** The rig uses a key with one cipher only, so a peer keeps to one list. The first is for broadcasts too. */
    private final List<List<Mode>> modesByPeer = new ArrayList<>();

    private final List<Integer> protocols;

    PacketMoves(WalkPlan plan, boolean mixesCiphers) {
        this.plan = plan;
        this.dice = plan.dice;
        this.protocols = IntStream.rangeClosed(0, Control.MAX_L3)
                .filter(plan.declared::delivers)
                .boxed()
                .toList();
        List<Mode> keyed = plan.modes(Mode::keyed);
        Mode.Family first = plan.mode.keyed() || keyed.isEmpty()
                ? plan.mode.family()
                : dice.pick(keyed).family();
        boolean keyedOnly = !keyed.isEmpty() && dice.oneIn(3);
        modesByPeer.add(plan.modes(each -> each.keyed() ? each.family() == first : !keyedOnly));
        List<Mode> others = plan.modes(each -> each.keyed() ? each.family() != first : !keyedOnly);
        if (mixesCiphers && !others.isEmpty() && dice.oneIn(2)) {
            modesByPeer.add(others);
        }
    }

    private static List<String> words(Enum<?>... constants) {
        return Stream.of(constants)
                .map(constant -> " " + ClauseParser.words(constant))
                .toList();
    }

    private Mode modeOf(String peer) {
        return dice.pick(modesByPeer.get(plan.indexOf(peer) % modesByPeer.size()));
    }

    private int size() {
        int size = switch (dice.below(8)) {
            case 0, 1 -> dice.pick(EDGE_SIZES);
            case 2 -> dice.below(plan.room() + 1);
            case 3 -> plan.room() - dice.below(3);
            case 4 -> dice.below(2);
            default -> 1 + dice.below(24);
        };
        return Math.min(size, plan.room());
    }

    private String kind() {
        return dice.oneIn(3) ? "a broadcast" : "a packet";
    }

    private String packet(String kind, Mode mode, int size) {
        return kind + " in mode " + mode + " for protocol " + protocol() + " with " + size + " bytes of data";
    }

    /** Key exchange has an exemption of its own. */
    private int protocol() {
        int keyExchange = plan.declared.keyExchangeL3();
        return dice.oneIn(5) && plan.declared.delivers(keyExchange) ? keyExchange : dice.pick(protocols);
    }

    private void arrives(String kind, String clauses) {
        String peer = plan.peer();
        plan.add(peer + " sends " + packet(kind, modeOf(peer), size()) + clauses);
    }

    /** The same destination twice, so that a mode or a protocol that is treated apart shows as such. */
    private void twins(String destination) {
        for (int twin = 0; twin < 2; twin++) {
            String peer = plan.peer();
            plan.add(peer + " sends " + packet("a packet", modeOf(peer), dice.oneIn(4) ? size() : 8) + destination);
        }
    }

    void sound() {
        String peer = plan.peer();
        if (dice.oneIn(20)) {
            plan.add(peer + " sends " + kind() + " in mode " + modeOf(peer) + " " + ClauseParser.words(Twist.LONGEST));
        } else {
            plan.add(peer + " sends " + packet(kind(), modeOf(peer), size())
                    + (dice.oneIn(20) ? " " + ClauseParser.words(Twist.ZEROS) : ""));
        }
    }

    void odd() {
        arrives(kind(), dice.pick(ODDITIES));
    }

    void malformed() {
        arrives(kind(), dice.pick(DAMAGES));
    }

    void forAnotherNode() {
        twins(dice.oneIn(3) ? dice.pick(STRANGERS) : " to its TID with bit " + dice.below(Integer.SIZE) + " flipped");
    }

    void forFormerTid() {
        int tids = plan.model.tids().size();
        if (tids > 1) {
            String clause = " " + ClauseParser.words(tids > 2 && dice.oneIn(4) ? Twist.OLDER_TID : Twist.PREVIOUS_TID);
            twins(clause
                    + (dice.oneIn(6)
                            ? " with bit " + dice.below(Integer.SIZE) + " flipped"
                            : dice.oneIn(6) ? " " + ClauseParser.words(Damage.BODY) : ""));
        }
    }

    /** A sound packet from the same peer often follows, since the forgery must not have cost it. */
    void forged() {
        String peer = plan.peer();
        Mode mode = modeOf(peer);
        String kind = kind();
        if (mode == Mode.PLAIN) {
            return;
        }
        String flaw = dice.pick(mode.keyed() && dice.oneIn(3) ? WRONG_KEYS : WRONG_CHECKS);
        plan.add(peer + " sends " + packet(kind, mode, size()) + flaw);
        if (dice.oneIn(2)) {
            plan.add(peer + " sends " + packet(kind, mode, size()));
        }
    }

    void replayed() {
        String peer = plan.peer();
        plan.add(peer + " sends " + packet(kind(), modeOf(peer), size()));
        plan.add(peer + " sends the same bytes again");
    }

    void send() {
        // Beyond the room, a device may refuse, but must not wrap its Length.
        int size = dice.oneIn(16) ? plan.room() + dice.below(24) : size();
        if (dice.oneIn(3)) {
            plan.addIf(
                    Actions.SEND,
                    "the device is asked to send " + packet("a broadcast", dice.pick(modesByPeer.get(0)), size));
        } else {
            String peer = plan.peer();
            plan.addIf(
                    Actions.SEND, "the device is asked to send " + peer + " " + packet("a packet", modeOf(peer), size));
        }
    }

    /** Each wrong check in each mode, in a random order. */
    Runnable everyForgery() {
        List<Runnable> forgeries = new ArrayList<>();
        for (Mode mode : plan.modes(each -> each != Mode.PLAIN)) {
            // The rig uses a key with one cipher only.
            String sends = (mode.family() == Mode.Family.AES ? "\"B\"" : "\"A\"") + " sends ";
            WRONG_CHECKS.forEach(flaw ->
                    forgeries.add(() -> plan.add(sends + packet(kind(), mode, dice.oneIn(8) ? 0 : size()) + flaw)));
            forgeries.add(() ->
                    plan.add(sends + packet(kind(), mode, 8) + " " + ClauseParser.words(Damage.CHECK_AFTER_ZERO)));
            forgeries.add(() -> plan.add(sends + packet(kind(), mode, size())));
        }
        Deck<Runnable> deck = new Deck<>(dice, forgeries.isEmpty() ? List.of(this::sound) : forgeries);
        return () -> deck.draw().run();
    }

    /** One that an option may refuse, often for key exchange or a protocol whose number is nearly that. */
    void unauthenticated() {
        List<Mode> modes = plan.modes(each -> !each.keyed());
        int near = plan.declared.keyExchangeL3() ^ 1 << dice.below(4);
        if (modes.isEmpty()) {
            sound();
            return;
        }
        plan.add(plan.peer() + " sends " + kind() + " in mode " + dice.pick(modes) + " for protocol "
                + (dice.oneIn(2) && plan.declared.delivers(near) ? near : protocol()));
    }

    void sendInDefaultMode() {
        plan.addIf(
                Actions.SEND,
                "the device has a ChaCha20 key and is asked to send " + kind() + " in the mode of its choice");
    }

    /** To "A" or to all, under whatever key the device has kept. */
    void sendWithOldKey() {
        sendWithOldKey(packet(kind(), dice.pick(modesByPeer.get(0)), 16));
    }

    private void sendWithOldKey(String packet) {
        plan.addIf(Actions.SEND, "the device, without being given a key, is offered " + packet + " to send");
    }

    void disturbKeys() {
        disturbKeys(plan.peer());
        if (dice.oneIn(2)) {
            sendWithOldKey();
        }
    }

    /** Something after which a key may be gone, but must not start anew. */
    private void disturbKeys(String peer) {
        switch (dice.below(3)) {
            case 0 -> plan.add(peer + " and the device agree on new keys");
            case 1 -> plan.addIf(Actions.NEIGHBOUR_RENAMED, peer + " takes a new TID, and the device is told");
            default -> plan.addIf(Actions.NEIGHBOUR_LOST, "the link to " + peer + " breaks");
        }
    }

    private Mode keyedMode() {
        List<Mode> keyed = modesByPeer.get(0).stream().filter(Mode::keyed).toList();
        return dice.pick(keyed.isEmpty() ? modesByPeer.get(0) : keyed);
    }

    /** Keys are used both ways, before and after something has happened to their neighbour. */
    void outlastDisturbance() {
        plan.meetFirstPeers();
        String packet = packet("a packet", keyedMode(), 16);
        plan.addIf(Actions.SEND, "the device is asked to send " + packet);
        plan.add("\"A\" sends " + packet);
        disturbKeys("\"A\"");
        sendWithOldKey(packet);
        plan.add("\"A\" sends " + packet);
    }

    /** A packet without data, in and out, and one after it that shows where it has left the counter. */
    void emptyPackets() {
        plan.meetFirstPeers();
        Mode mode = dice.pick(modesByPeer.get(0));
        for (int size : List.of(0, 8)) {
            plan.addIf(Actions.SEND, "the device is asked to send " + packet("a packet", mode, size));
            plan.add("\"A\" sends " + packet("a packet", mode, size));
        }
    }

    /** A key that has just served is tried where it does not belong. */
    void misuseKey() {
        Mode mode = keyedMode();
        plan.meetFirstPeers();
        if (!mode.keyed()) {
            return;
        }
        String packet = packet("a packet", mode, 8);
        plan.add("\"A\" sends " + packet);
        plan.add(
                switch (dice.below(4)) {
                    case 0 ->
                        plan.newPeer() + " sends " + packet + (dice.oneIn(2) ? " under the key of \"A\" " : " ")
                                + ClauseParser.words(Twist.NO_KEY);
                    case 1 -> "\"B\" sends " + packet + " under the key of \"A\"";
                    case 2 ->
                        "\"A\" sends " + packet("a broadcast", mode, 8) + " " + ClauseParser.words(Twist.UNICAST_KEY);
                    default -> "\"A\" sends " + packet + dice.pick(WRONG_KEYS);
                });
    }

    /** The rig sets a counter to just before a short one would wrap. */
    void passWrap() {
        Mode mode = keyedMode();
        String packet = packet("a packet", mode, 16 + dice.below(60));
        if (mode.keyed() && plan.profile.can(Actions.SET_COUNTER)) {
            int bits = mode.family() == Mode.Family.AES ? 16 : dice.pick(List.of(16, 16, 24, 31, 32));
            plan.addIf(Actions.SEND, "the device is asked to send " + packet);
            plan.add("the device's counter for " + packet + " has reached " + ((1L << bits) - 1 - dice.below(2)));
            IntStream.range(0, 3).forEach(any -> sendWithOldKey(packet));
            plan.add("\"A\" and the device agree on new keys");
        }
    }

    /** For each cipher, one packet out and one in, to be repeated so that their counters run far. */
    List<String> streams() {
        List<String> moves = new ArrayList<>();
        for (Mode.Family cipher : List.of(Mode.Family.CHACHA, Mode.Family.AES)) {
            List<Mode> modes = plan.modes(each -> each.family() == cipher);
            String peer = moves.isEmpty() ? "\"A\"" : "\"B\"";
            if (!modes.isEmpty()) {
                int size = cipher == Mode.Family.CHACHA && dice.oneIn(2) ? Math.min(plan.room(), 200) : 8;
                moves.add(peer + " sends " + packet(kind(), dice.pick(modes), size));
                if (plan.profile.can(Actions.SEND)) {
                    moves.add("the device is asked to send " + peer + " " + packet("a packet", dice.pick(modes), size));
                }
            }
        }
        return moves.isEmpty() ? List.of("\"A\" sends " + packet(kind(), keyedMode(), 8)) : moves;
    }
}
