package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Profile;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.Tid;
import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What all rules know of a device from one start to the next: its declarations, its configuration and its neighbours. */
final class NodeState {

    final Profile profile;
    final Timing timing;
    final Keys keys;
    final ShownLimits capacities;
    final Duties duties;
    final Neighbours neighbours;
    final PacketCodec packets;
    final Fields configuration;

    /** Without an agent, frames get lost and the device's past and configuration are unknown. */
    final boolean hasAgent;

    final boolean routes;
    final int uorpL3;
    final int keyExchangeL3;
    final int maxLength;

    /** Null if it is the firmware's default. */
    final @Nullable Mode mode;

    /** Empty if it owns none, or nobody has said which. */
    final Bytes address;

    private final Set<Mode> modes = EnumSet.noneOf(Mode.class);
    private int newTids;

    NodeState(Profile profile, Timing timing, Keys keys, ShownLimits capacities, Fields given) {
        this.capacities = capacities;
        this.profile = profile;
        this.timing = timing;
        this.keys = keys;
        this.duties = new Duties(timing, capacities.dutiesMet());
        this.neighbours = new Neighbours(timing);
        this.packets = Terms.packetCodec(profile.settings().fields());
        this.hasAgent = profile.can(Controls.CONFIGURE);
        this.configuration = hasAgent ? given : Fields.NONE;
        this.routes = profile.has(Terms.UORP);
        this.uorpL3 = (int) profile.number(Terms.L3_UORP);
        this.keyExchangeL3 = (int) profile.number(Terms.L3_KEY_EXCHANGE);
        this.maxLength = (int) profile.number(Terms.MAX_LENGTH);
        this.mode = configuration.has(Field.MODE) ? Formats.mode(configuration) : null;
        Fields owner = hasAgent ? given : profile.claims().values();
        this.address = owner.has(Field.ADDRESS) ? Formats.address(owner) : Bytes.EMPTY;
        Stream.of(Mode.values())
                .filter(each -> profile.has(Terms.capability(each)))
                .forEach(modes::add);
    }

    boolean has(Mode wanted) {
        return modes.contains(wanted);
    }

    /** Whether it surely has the mode, the key and the room for so much data. */
    boolean canSend(@Nullable Mode in, @Nullable Tid dtid, int size) {
        return in != null
                && has(in)
                && size + UmeshModel.LONGEST_OVERHEAD <= maxLength
                && (!in.keyed() || keys.canSend(dtid, in));
    }

    /** Likewise for a uORP message, to a neighbour or to all. */
    boolean canRoute(@Nullable Neighbour to, int size) {
        return (to == null || to.isReachable()) && canSend(mode, to == null ? null : to.tid(), size);
    }

    void tidChanged() {
        newTids++;
    }

    /** Grows whenever the device may have emptied its tables: with a new TID, to make room for a neighbour, or by a fault. */
    long upheavals() {
        return newTids + neighbours.evictions() + duties.missed();
    }
}
