package dev.meshcert.umesh.wire;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Which of a node's keys is meant.
 *
 * @param neighbour null for the node's own broadcasts
 */
public record KeySlot(Use use, @Nullable Tid neighbour) {
    /** The traffic that a key protects, seen from the node. */
    public enum Use {
        TO,
        FROM,
        BROADCAST_TO,
        BROADCAST_FROM;

        private final String word = name().toLowerCase(Locale.ROOT).replace('_', '-');

        @Override
        public String toString() {
            return word;
        }
    }

    /** The key of a packet that the node sends. */
    public static KeySlot outgoing(@Nullable Tid dtid) {
        return new KeySlot(dtid == null ? Use.BROADCAST_TO : Use.TO, dtid);
    }

    /** The key of a packet that the node receives. */
    public static KeySlot incoming(Header header) {
        return new KeySlot(header.dtid() == null ? Use.BROADCAST_FROM : Use.FROM, header.stid());
    }
}
