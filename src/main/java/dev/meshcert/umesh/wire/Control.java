package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;

/**
 * The control field.
 *
 * @param l3 the layer-3 protocol, 0 to 15
 * @param spare for each byte, its bits that have no meaning; empty for the shortest field with none of them set
 */
public record Control(boolean broadcast, Mode mode, int l3, Bytes spare) {
    public static final int MAX_L3 = 15;

    public Control(boolean broadcast, Mode mode, int l3) {
        this(broadcast, mode, l3, Bytes.EMPTY);
    }

    public static Control read(ByteReader in) throws MalformedException {
        Bytes groups = BitString.read(in, "the control field");
        int first = BitString.group(groups, 0);
        int second = BitString.group(groups, 1);
        Mode mode = Mode.of((first >> 4 & 3) | (second >> 4 & 4))
                .orElseThrow(() -> new MalformedException("mode 7 is reserved"));
        int l3 = (first >> 2 & 3) | (second & 3) << 2;
        return new Control((first & 0x40) != 0, mode, l3, BitString.spare(groups, 0x7c, 0x43));
    }

    public Bytes encode() {
        ByteWriter out = new ByteWriter();
        write(out);
        return out.toBytes();
    }

    void write(ByteWriter out) {
        BitString.write(out, spare, (broadcast ? 0x40 : 0) | (mode.number() & 3) << 4 | (l3 & 3) << 2, second());
    }

    int size() {
        return BitString.size(spare, second());
    }

    private int second() {
        return (mode.number() & 4) << 4 | l3 >> 2;
    }

    /** The reserved bits of a byte, counting bytes from 0. */
    public int reserved(int index) {
        return BitString.group(spare, index);
    }
}
