package dev.meshcert.amp.wire;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.ColonHex;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An unsigned 64-bit address (section 2.3.1). */
public record Address(long bits) implements Comparable<Address> {
    public static final Address UNSPECIFIED = new Address(0);
    public static final Address INVALID = new Address(-1);
    public static final Address FIRST_TEMPORARY = new Address(0xffL << 56);
    /** Reads the draft's notation, or 16 hex digits. */
    public static Address parse(String text) {
        return new Address(ByteBuffer.wrap(ColonHex.parse(text, 4).toArray()).getLong());
    }

    public boolean isUnspecified() {
        return bits == 0;
    }

    /** Whether a node can have this address. */
    public boolean isValid() {
        return !isUnspecified() && !equals(INVALID);
    }

    public boolean isTemporary() {
        return isValid() && !isBelow(FIRST_TEMPORARY);
    }

    /** Whether a pool may hold this address. */
    public boolean isAssignable() {
        return !isUnspecified() && isBelow(FIRST_TEMPORARY);
    }

    public boolean isBelow(Address other) {
        return compareTo(other) < 0;
    }

    public Address plus(long offset) {
        return new Address(bits + offset);
    }

    public String hex() {
        return HexFormat.of().toHexDigits(bits);
    }

    @Override
    public int compareTo(Address other) {
        return Long.compareUnsigned(bits, other.bits);
    }

    // Written out because a record's own are slow without the optimising compiler, and every table is keyed by this.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Address that && bits == that.bits;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(bits);
    }

    @Override
    public String toString() {
        return ColonHex.format(new ByteWriter().bigEndian(8, bits).toBytes());
    }
}
