package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The device's keys. They may outlast a power cycle, but not a factory reset. */
final class Keys {
    /** Every device has room for so many. */
    private static final int LEAST = 16;

    /** From here on a device may refuse a key, so that a counter of 16 bits does not wrap. */
    private static final int WORN = 0xffff - 4 * Duties.QUEUE;

    private final PacketCodec codec;
    private final Map<KeySlot, InstalledKey> bySlot = new LinkedHashMap<>();
    private final Timing timing;
    private long evictions;
    private long lastEviction;

    Keys(PacketCodec codec, Timing timing) {
        this.codec = codec;
        this.timing = timing;
    }

    void install(KeySlot slot, Key key) {
        InstalledKey fresh =
                new InstalledKey(key, slot.use() == KeySlot.Use.FROM || slot.use() == KeySlot.Use.BROADCAST_FROM);
        InstalledKey former = bySlot.get(slot);
        if (bySlot.size() >= LEAST && (former == null || !isHeld(former))) {
            evictions++;
            lastEviction = timing.now();
        }
        if (former != null) {
            former.former = null;
            fresh.former = former;
            fresh.doubt(RuleIds.NEW_KEY);
        }
        fresh.heldSince = evictions;
        bySlot.put(slot, fresh);
    }

    @Nullable
    InstalledKey find(KeySlot slot) {
        return bySlot.get(slot);
    }

    long evictions() {
        return evictions;
    }

    boolean isHeld(InstalledKey key) {
        return key.heldSince == evictions;
    }

    /** A packet under an outgoing key shows that the key is held, unless it may have been sealed before the last eviction. */
    void shownInUse(InstalledKey key) {
        key.doubt = null;
        if (timing.now() - lastEviction > Duties.QUEUE * timing.reaction + timing.tolerance) {
            key.heldSince = evictions;
        }
    }

    boolean canSend(@Nullable Tid dtid, Mode mode) {
        InstalledKey key = find(KeySlot.outgoing(dtid));
        return key != null
                && isHeld(key)
                && key.inStep
                && key.doubt == null
                && (key.cipher == null || key.cipher == mode.family())
                && key.counter < WORN;
    }

    /** The keys stay under the old TID too, for packets that were sealed already. */
    void rename(Tid from, Tid to) {
        for (KeySlot.Use use : KeySlot.Use.values()) {
            InstalledKey key = bySlot.get(new KeySlot(use, from));
            if (key != null) {
                key.doubt(RuleIds.KEY_AFTER_NEW_TID);
                bySlot.put(new KeySlot(use, to), key);
            }
        }
    }

    void lose(Tid neighbour) {
        for (KeySlot.Use use : KeySlot.Use.values()) {
            Optional.ofNullable(bySlot.get(new KeySlot(use, neighbour))).ifPresent(InstalledKey::unsettle);
        }
    }

    Collection<InstalledKey> all() {
        return bySlot.values();
    }

    /** The requirement that is broken if a packet for one slot is under another slot's key. */
    Optional<String> mixUp(SealedPacket sealed, KeySlot due) {
        for (Map.Entry<KeySlot, InstalledKey> entry : bySlot.entrySet()) {
            InstalledKey other = entry.getValue();
            if (!other.equals(bySlot.get(due)) && codec.fits(sealed, other.key(), other.counter)) {
                Tid owner = entry.getKey().neighbour();
                boolean samePair = owner == null || due.neighbour() == null || owner.equals(due.neighbour());
                return Optional.of(samePair ? RuleIds.KEY_OF_DIRECTION : RuleIds.KEY_OF_NEIGHBOUR);
            }
        }
        return Optional.empty();
    }
}
