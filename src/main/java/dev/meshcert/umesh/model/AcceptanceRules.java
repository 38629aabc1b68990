package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** "Layer 2 communication": which frames a device must, may and must not let in. */
final class AcceptanceRules {
    /** How far ahead a counter that is not on the wire is looked for, after a loss. */
    private static final int WINDOW = 16;

    private static final int BLOCK = 64;

    private static final AllowedReaction SOUND = AllowedReaction.owed(RuleIds.EVERY_MODE, "is sound");
    private static final AllowedReaction DAMAGED =
            AllowedReaction.forbidden(RuleIds.WRONG_CHECK, "has a wrong CRC or tag");
    private static final AllowedReaction KEYLESS =
            AllowedReaction.forbidden(RuleIds.KEY_OF_NEIGHBOUR, "is from a neighbour without a key");
    private static final AllowedReaction REPLAYED =
            AllowedReaction.forbidden(RuleIds.REPLAY, "has a counter that was used before");

    /**
     * One of the suite's choices that a packet rests on: a mode's check, and how far the packet before moved the counter.
     * Once the device has shown that it shares it, a loss is no longer put down to that.
     */
    private record Choice(Mode mode, int blocksBefore, boolean wholeBlocks) {
        static Choice of(Mode mode, int sizeBefore) {
            return sizeBefore < 0
                    ? new Choice(mode, -1, false)
                    : new Choice(mode, (sizeBefore + BLOCK - 1) / BLOCK, sizeBefore % BLOCK == 0);
        }
    }

    private final NodeState node;
    private final IdentityRules identity;
    private final Dissector dissector;
    private final PacketCodec codec;
    private final Set<Choice> shared = new HashSet<>();
    private final Map<Bytes, Packet> earlier = new HashMap<>();
    private @Nullable Arrival last;
    private long lastTime;

    AcceptanceRules(NodeState node, IdentityRules identity, Dissector dissector) {
        this.node = node;
        this.identity = identity;
        this.dissector = dissector;
        this.codec = node.packets;
    }

    Arrival judge(Bytes given) {
        boolean trailed = !given.isEmpty() && given.at(0) < given.length() - 1;
        Bytes frame = trailed ? given.slice(0, 1 + given.at(0)) : given;
        Dissection clear = dissector.dissect(frame);
        SealedPacket sealed = clear.sealed();
        if (sealed == null) {
            return headerless(clear);
        }
        Header header = sealed.header();
        AllowedReaction outside = form(sealed, frame.at(0), addressed(header))
                .and(options(header))
                .excusedIf(trailed || !node.hasAgent || node.duties.isOverloaded());
        Arrival arrival = header.mode().keyed() ? keyed(clear, sealed, outside) : unkeyed(clear, sealed, outside);
        last = arrival;
        lastTime = node.timing.now();
        return arrival;
    }

    /** A device that has just got the same destination right in another mode or protocol does not treat them alike. */
    private AllowedReaction addressed(Header header) {
        AllowedReaction ruling = identity.on(header);
        Arrival twin = last;
        if (twin == null || twin.content == null || !twin.ruling.equals(ruling)) {
            return ruling;
        }
        Header other = twin.content.header();
        boolean differs = other.mode() != header.mode() || other.l3() != header.l3();
        return differs
                        && Objects.equals(other.dtid(), header.dtid())
                        && twin.wasTaken() == ruling.isOwed()
                        && node.timing.now() - lastTime <= node.timing.reaction
                ? ruling.under(RuleIds.EVERY_MODE)
                : ruling;
    }

    private Arrival headerless(Dissection dissection) {
        Bytes frame = dissection.frame();
        String requirement = FormatRules.brokenByHeader(frame);
        boolean overlong = requirement.equals(RuleIds.TID_FORMAT);
        // Any key may be the one that a lenient device took it for, or whose counter a careless one moved.
        boolean mayBeKeyed =
                frame.length() > 2 && ((frame.at(1) & 0x20) != 0 || (frame.at(1) >= 0x80 && (frame.at(2) & 0x40) != 0));
        if (mayBeKeyed) {
            node.keys.all().stream()
                    .filter(key -> key.incoming)
                    .forEach(overlong ? InstalledKey::unsettle : key -> key.doubt(RuleIds.COUNTER_AFTER_DROP));
        }
        AllowedReaction ruling = AllowedReaction.forbidden(
                overlong ? RuleIds.OVERLONG_TID : requirement, "cannot be read: " + dissection.problem());
        return new Arrival(dissection, ruling, null);
    }

    /** Names the rule that a loss would most likely break. A device may drop what it does not know, or has no room for. */
    private AllowedReaction form(SealedPacket sealed, int length, AllowedReaction addressed) {
        Header header = sealed.header();
        Mode mode = header.mode();
        Bytes spare = header.control().spare();
        if (length > node.maxLength || !node.has(mode) || !(spare.isEmpty() || spare.equals(Bytes.zeros(2)))) {
            return addressed.excusedIf(true);
        }
        if (!addressed.isOwed() || addressed.reason().equals(IdentityRules.IN_GRACE.reason())) {
            return addressed;
        }
        if (length > Byte.MAX_VALUE
                || sealed.body().length()
                        == codec.dialect().counterSize(mode) + codec.dialect().checkSize(mode)) {
            return AllowedReaction.owed(RuleIds.DATA_SIZE, "has the Length " + length);
        }
        if (!spare.isEmpty()) {
            return AllowedReaction.owed(RuleIds.CONTROL, "has a second control byte of 0");
        }
        if (sealed.head().length() > header.size()) {
            return AllowedReaction.owed(RuleIds.TID_FORMAT, "has a padded TID");
        }
        SealedPacket before = last == null ? null : last.dissection.sealed();
        boolean losesSecondByte = before != null
                && before.header().mode().number() > 3
                && sealed.head().at(0) < 0x80;
        return node.duties.suspecting(
                mode == Mode.CRC16 || mode == Mode.PLAIN ? addressed : SOUND, losesSecondByte, RuleIds.CONTROL);
    }

    /** The two options to refuse packets that are not authenticated. */
    private AllowedReaction options(Header header) {
        Mode.Family family = header.mode().family();
        if (header.mode().keyed() || !node.hasAgent) {
            return SOUND;
        }
        String option = family == Mode.Family.NONE ? Field.PLAIN : Field.CRC;
        if (!node.configuration.has(option)) {
            return family == Mode.Family.NONE
                    ? AllowedReaction.forbidden(RuleIds.SAFE_DEFAULT, "is plain")
                    : AllowedReaction.FREE;
        }
        if (node.configuration.flag(option)) {
            return SOUND;
        }
        if (family == Mode.Family.NONE) {
            return AllowedReaction.forbidden(RuleIds.PLAIN_OPTION, "is plain, though it is set to refuse that");
        }
        return header.l3() == node.keyExchangeL3
                ? AllowedReaction.owed(RuleIds.CRC_OPTION, "is for key exchange")
                : AllowedReaction.forbidden(RuleIds.CRC_OPTION, "has only a CRC, though it is set to refuse that");
    }

    private Arrival unkeyed(Dissection dissection, SealedPacket sealed, AllowedReaction outside) {
        Packet packet = dissection.packet();
        if (packet == null) {
            return new Arrival(
                    dissection,
                    DAMAGED.and(outside),
                    codec.openUnchecked(sealed, Key.NONE, 0).orElse(null));
        }
        // A link layer may take the same bytes for a retransmission.
        AllowedReaction ruling = outside.excusedIf(earlier.put(dissection.frame(), packet) != null);
        Choice choice = Choice.of(Mode.CRC32, -1);
        if (packet.header().mode() != Mode.CRC32 || shared.contains(choice)) {
            return new Arrival(dissection, ruling, packet);
        }
        return new Arrival(
                dissection,
                AllowedReaction.owed(RuleIds.CRC32_CHOICE, "has zlib's CRC-32").and(ruling),
                packet,
                () -> shared.add(choice));
    }

    private Arrival keyed(Dissection clear, SealedPacket sealed, AllowedReaction outside) {
        InstalledKey key = node.keys.find(KeySlot.incoming(sealed.header()));
        if (key == null) {
            return new Arrival(clear, node.hasAgent ? KEYLESS.and(outside) : AllowedReaction.FREE, null);
        }
        OptionalLong found = codec.findCounter(sealed, key.key(), key.counter, WINDOW);
        if (found.isPresent()) {
            long counter = found.getAsLong();
            Packet packet = codec.openUnchecked(sealed, key.key(), counter).orElseThrow();
            Dissection opened = dissector.opened(clear.frame(), sealed, packet);
            return counter < key.counter
                    ? replay(opened, key, outside)
                    : authentic(opened, packet, key, counter, outside);
        }
        Packet replayed = earlier.get(clear.frame());
        if (replayed != null) {
            return replay(dissector.opened(clear.frame(), sealed, replayed), key, outside);
        }
        key.doubt(RuleIds.COUNTER_AFTER_DROP);
        return new Arrival(
                clear,
                DAMAGED.and(outside),
                codec.openUnchecked(sealed, key.key(), key.counter).orElse(null),
                key::unsettle);
    }

    private static Arrival replay(Dissection dissection, InstalledKey key, AllowedReaction outside) {
        key.doubt(RuleIds.REPLAY);
        return new Arrival(dissection, REPLAYED.and(outside), dissection.packet(), key::unsettle);
    }

    private Arrival authentic(
            Dissection dissection, Packet packet, InstalledKey key, long counter, AllowedReaction outside) {
        Mode mode = packet.header().mode();
        Choice choice = Choice.of(mode, key.lastSize);
        key.useWith(mode);
        if (counter != key.counter || !outside.isOwed()) {
            key.unsettle();
        }
        if (!shared.contains(choice)) {
            key.doubt(RuleIds.choiceOf(mode));
        }
        AllowedReaction ruling = (key.doubt == null
                        ? outside
                        : outside.and(AllowedReaction.owed(key.doubt, "is next under its key")))
                .excusedIf(!key.inStep || !node.keys.isHeld(key));
        key.counter = counter + codec.counterStep(packet);
        key.lastSize = packet.payload().length();
        earlier.put(dissection.frame(), packet);
        int serial = ++key.serial;
        long evictions = node.keys.evictions();
        return new Arrival(dissection, ruling, packet, () -> {
            shared.add(choice);
            key.shownRight(serial, evictions);
        });
    }

    /** The ruling on a packet that got in although its check is not the suite's, now that it is worth finding out why. */
    AllowedReaction explain(Arrival forgery) {
        SealedPacket sealed = forgery.dissection.sealed();
        if (sealed == null || !(forgery.ruling.equals(DAMAGED) || forgery.ruling.equals(KEYLESS))) {
            return forgery.ruling;
        }
        Mode mode = sealed.header().mode();
        KeySlot slot = KeySlot.incoming(sealed.header());
        InstalledKey key = mode.keyed() ? node.keys.find(slot) : null;
        if (key != null) {
            // A key that is out of step may be behind.
            int behind = key.inStep ? 0 : (int) Math.min(key.counter, UmeshModel.WIDEST_WINDOW);
            if (codec.findCounter(sealed, key.key(), key.counter - behind, behind + UmeshModel.WIDEST_WINDOW)
                    .isPresent()) {
                return AllowedReaction.FREE;
            }
        }
        // In a mesh it may come from a node that fills the mode's gaps as the device does.
        boolean mayBeItsWay = forgery.ruling.equals(DAMAGED)
                && mode != Mode.CRC16
                && shared.stream().noneMatch(choice -> choice.mode() == mode);
        return node.keys
                .mixUp(sealed, slot)
                .filter(any -> mode.keyed())
                .map(requirement -> AllowedReaction.forbidden(requirement, "is under another of the device's keys"))
                .orElse(mayBeItsWay ? AllowedReaction.FREE : forgery.ruling);
    }
}
