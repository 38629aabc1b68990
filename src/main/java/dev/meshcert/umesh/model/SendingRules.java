package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the application asks to send goes out as asked. Other packets are the device's own business, such as beacons. */
final class SendingRules {
    /** Data of this size does not recur by chance. */
    private static final int UNIQUE_SIZE = 6;

    /** After so many right packets in a mode, the device shares the suite's choices for it. */
    private static final int PROOFS = 3;

    /** One request to send. Its mode is null if that is the firmware's default. */
    private static final class Order {
        final @Nullable Mode mode;
        final int l3;
        final @Nullable Tid dtid;
        final Bytes data;
        boolean hasKey;

        /** The mode is left to a device that could encrypt it as advised. */
        boolean testsDefault;

        Order(Fields fields, @Nullable Mode usual) {
            mode = fields.has(Field.MODE) ? Formats.mode(fields) : usual;
            l3 = fields.integer(Field.L3, 0, Control.MAX_L3);
            dtid = Formats.destination(fields);
            data = fields.bytes(Field.DATA);
        }

        boolean isAddressedAs(Header header) {
            return header.l3() == l3 && Objects.equals(header.dtid(), dtid);
        }

        @Override
        public String toString() {
            return "a packet to " + Objects.toString(dtid, "all")
                    + (testsDefault ? " in mode 2 or 5" : mode == null ? "" : " in mode " + mode) + " for protocol "
                    + l3 + " with the data " + data;
        }
    }

    private final NodeState node;
    private final RecentSet<Order> orders;
    private final ChaChaRules chaCha;
    private final Map<Mode, Integer> proofs = new EnumMap<>(Mode.class);

    SendingRules(NodeState node) {
        this.node = node;
        this.chaCha = new ChaChaRules(node.packets);
        this.orders = node.timing.recentSet(node.timing.memory());
    }

    void ordered(Fields fields) {
        Order order = new Order(fields, node.mode);
        order.hasKey = node.canSend(order.mode, order.dtid, 0);
        order.testsDefault = order.mode == null
                && (node.canSend(Mode.CHACHA_TAG4, order.dtid, 0) || node.canSend(Mode.CHACHA_TAG2, order.dtid, 0));
        boolean reachable =
                order.dtid == null || node.neighbours.find(order.dtid).isReachable();
        orders.touch(order);
        node.duties.expect(
                order,
                AllowedReaction.owed(RuleIds.DATA_SIZE, "")
                        .excusedIf(order.data.isEmpty()
                                || !reachable
                                || node.duties.isOverloaded()
                                || !node.canSend(order.mode, order.dtid, order.data.length())),
                order::toString);
    }

    boolean wasOrdered(Packet packet) {
        return find(order -> order.data.equals(packet.payload())) != null;
    }

    private @Nullable Order find(Predicate<Order> test) {
        Order found = null;
        for (Order order : orders.members()) {
            if (test.test(order) && (found == null || (node.duties.isOwed(order) && !node.duties.isOwed(found)))) {
                found = order;
            }
        }
        return found;
    }

    void sent(Dissection dissection, SealedPacket sealed, Findings findings) {
        Header header = sealed.header();
        Packet packet = dissection.packet();
        Order order = packet == null
                ? null
                : find(each -> each.data.equals(packet.payload())
                        && (each.data.length() >= UNIQUE_SIZE
                                || (each.isAddressedAs(header) && (each.mode == null || each.mode == header.mode()))));
        if (order != null) {
            judgeHeader(order, dissection, header, findings);
        } else if (header.mode().keyed() || packet == null) {
            order = find(each -> each.isAddressedAs(header)
                    && each.mode == header.mode()
                    && (packet == null
                            ? sealed.body().length() >= each.data.length()
                            : each.data.length() >= UNIQUE_SIZE
                                    && packet.payload().length() == each.data.length()));
            if (order != null) {
                judgeUnreadable(order, dissection, sealed, findings);
            }
        }
        if (order != null) {
            orders.remove(order);
            node.duties.done(order, findings);
        } else if (packet == null && header.mode().keyed()) {
            Optional.ofNullable(node.keys.find(KeySlot.outgoing(header.dtid())))
                    .ifPresent(key -> key.doubt(RuleIds.choiceOf(header.mode())));
        }
    }

    private void judgeHeader(Order order, Dissection dissection, Header header, Findings findings) {
        Tid dtid = order.dtid;
        check(
                dtid == null
                        ? header.dtid() == null
                        : node.neighbours.find(dtid).hasHad(header.dtid()),
                RuleIds.DESTINATION_TID,
                order,
                dissection,
                findings);
        check(header.l3() == order.l3, RuleIds.CONTROL, order, dissection, findings);
        Mode mode = order.mode;
        // A device without the key may fall back on another mode.
        if (mode != null && order.hasKey) {
            check(
                    header.mode() == mode,
                    mode.keyed() && !header.mode().keyed() ? RuleIds.SECRECY : RuleIds.CHECK_OF_MODE,
                    order,
                    dissection,
                    findings);
        }
        if (order.testsDefault) {
            check(header.mode().family() == Mode.Family.CHACHA, RuleIds.SAFE_DEFAULT, order, dissection, findings);
        }
        if (order.data.length() >= UNIQUE_SIZE) {
            proofs.merge(header.mode(), 1, Integer::sum);
            if (header.mode().family() == Mode.Family.CHACHA) {
                findings.held(RuleIds.KEYSTREAM);
                findings.held(RuleIds.POLY1305_KEY);
            }
        }
    }

    private static void check(
            boolean holds, String requirement, Order order, Dissection dissection, Findings findings) {
        if (holds) {
            findings.held(requirement);
        } else {
            findings.broken(requirement, order.toString(), dissection.toString());
        }
    }

    /** A device may differ in a mode's open parameters, but not from one packet to the next. */
    private void judgeUnreadable(Order order, Dissection dissection, SealedPacket sealed, Findings findings) {
        Mode mode = sealed.header().mode();
        KeySlot slot = KeySlot.outgoing(order.dtid);
        InstalledKey key = mode.keyed() ? node.keys.find(slot) : null;
        boolean sure = order.hasKey && node.canSend(mode, order.dtid, 0);
        Optional<String> mixUp = key != null && mode.checkSize() > 2 ? node.keys.mixUp(sealed, slot) : Optional.empty();
        if (key != null && order.data.length() >= UNIQUE_SIZE && sealed.body().indexOf(order.data) >= 0) {
            findings.broken(RuleIds.SECRECY, "encrypted data", "the data in the clear");
        } else if (mixUp.filter(requirement -> sure || requirement.equals(RuleIds.KEY_OF_NEIGHBOUR))
                .isPresent()) {
            findings.broken(
                    mixUp.get(), order + ", under the key for that destination", "one under another of its keys");
        } else if (mode != Mode.CRC16 && (key == null || !isFarAhead(sealed, key))) {
            boolean explained = key != null && breaksChaCha(order, sealed, key, sure, findings);
            if (sure && !explained) {
                boolean proven = proofs.getOrDefault(mode, 0) >= PROOFS;
                findings.broken(
                        !proven
                                ? RuleIds.choiceOf(mode)
                                : mode.family() == Mode.Family.CHACHA ? RuleIds.KEYSTREAM : RuleIds.CHECK_OF_MODE,
                        order + (proven ? ", sealed like its earlier ones" : ", sealed as the suite would"),
                        dissection.toString());
            }
            if (sure) {
                proofs.put(mode, Integer.MIN_VALUE);
            }
        }
        if (key != null) {
            // Its counter has moved by an unknown amount.
            key.doubt(RuleIds.choiceOf(mode));
        }
    }

    /** Only a unicast that no other order is like can be known for an order's without being read. */
    private boolean breaksChaCha(Order order, SealedPacket sealed, InstalledKey key, boolean sure, Findings findings) {
        if (sealed.header().mode().family() != Mode.Family.CHACHA
                || node.packets.dialect() != Dialect.DRAFT
                || order.data.length() < UNIQUE_SIZE) {
            return false;
        }
        OptionalLong start = chaCha.findStart(sealed, order.data, key);
        if (start.isPresent()) {
            return chaCha.judgeTag(sealed, order.data.length(), key.key(), start.getAsLong(), findings);
        }
        boolean wrong = sure
                && order.dtid != null
                && find(other -> !other.equals(order) && other.isAddressedAs(sealed.header())) == null;
        if (wrong) {
            findings.broken(
                    RuleIds.KEYSTREAM, order + ", under ChaCha20 with counter 2 at 1", "the bytes " + sealed.body());
        }
        return wrong;
    }

    private boolean isFarAhead(SealedPacket sealed, InstalledKey key) {
        return node.packets.carriedCounter(sealed).isEmpty()
                && node.packets
                        .findCounter(sealed, key.key(), key.counter, UmeshModel.WIDEST_WINDOW)
                        .isPresent();
    }
}
