package dev.meshcert.amp.wire;

/**
 * A run of addresses as a message lists it, which may be empty or run past the last address.
 *
 * @param size unsigned
 */
public record Pool(Address start, long size) {
    public static Pool between(Address first, Address last) {
        return new Pool(first, last.bits() - first.bits() + 1);
    }

    public Address last() {
        return start.plus(size - 1);
    }

    public boolean wraps() {
        return size != 0 && last().isBelow(start);
    }

    /** Whether it holds some address, and only such as may be assigned (section 2.3.1). */
    public boolean isAssignable() {
        return size != 0 && !wraps() && start.isAssignable() && last().isAssignable();
    }

    @Override
    public String toString() {
        return start + "+" + Long.toUnsignedString(size);
    }
}
