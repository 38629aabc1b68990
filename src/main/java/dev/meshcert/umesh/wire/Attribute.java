package dev.meshcert.umesh.wire;

/**
 * A property of an RREP or a parameter of an RERR.
 *
 * @param reserved the reserved bits of its header, in their places
 */
public record Attribute(int type, long value, int reserved) {
    public Attribute(int type, long value) {
        this(type, value, 0);
    }

    public Attribute withReserved(int bits) {
        return new Attribute(type, value, bits);
    }

    @Override
    public String toString() {
        return type + ":" + value;
    }
}
