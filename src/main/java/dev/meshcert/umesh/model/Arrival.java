package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Packet;
import org.jspecify.annotations.Nullable;

/** One frame that the device was given, and whether layer 2 lets it in. */
final class Arrival {
    final Dissection dissection;
    final AllowedReaction ruling;

    /** What the device would read in it, even if its check is wrong. Null if there is no telling. */
    final @Nullable Packet content;

    private final Runnable whenTaken;
    private boolean taken;

    Arrival(Dissection dissection, AllowedReaction ruling, @Nullable Packet content, Runnable whenTaken) {
        this.dissection = dissection;
        this.ruling = ruling;
        this.content = content;
        this.whenTaken = whenTaken;
    }

    Arrival(Dissection dissection, AllowedReaction ruling, @Nullable Packet content) {
        this(dissection, ruling, content, () -> {});
    }

    /** An output has shown that the device took it. */
    void taken() {
        taken = true;
        whenTaken.run();
    }

    boolean wasTaken() {
        return taken;
    }

    boolean isBroadcast() {
        return content != null && content.header().dtid() == null;
    }
}
