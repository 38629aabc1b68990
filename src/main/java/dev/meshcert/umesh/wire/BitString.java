package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;

/** A header of any length: seven bits a byte, and the top bit set in all bytes but the last. */
final class BitString {
    private BitString() {}

    /** The header's bytes without their extension bits. */
    static Bytes read(ByteReader in, String field) throws MalformedException {
        ByteWriter groups = new ByteWriter();
        int next;
        do {
            next = in.u8(field);
            groups.u8(next & 0x7f);
        } while (next >= 0x80);
        return groups.toBytes();
    }

    /** Lays the defined bits over the spare ones, in as many bytes as either needs. */
    static Bytes write(Bytes spare, int first, int second) {
        int size = Math.max(spare.length(), second == 0 ? 1 : 2);
        ByteWriter out = new ByteWriter();
        for (int index = 0; index < size; index++) {
            int defined = index == 0 ? first : index == 1 ? second : 0;
            out.u8(defined | group(spare, index) | (index < size - 1 ? 0x80 : 0));
        }
        return out.toBytes();
    }

    /** What remains when the defined bits are cleared; empty if the header is as short and clean as can be. */
    static Bytes spare(Bytes groups, int firstDefined, int secondDefined) {
        Bytes spare = groups.with(0, groups.at(0) & ~firstDefined);
        if (groups.length() > 1) {
            spare = spare.with(1, groups.at(1) & ~secondDefined);
        }
        int needed = (group(groups, 1) & secondDefined) == 0 ? 1 : 2;
        return spare.equals(Bytes.zeros(needed)) ? Bytes.EMPTY : spare;
    }

    /** A byte that is absent reads as 0. */
    static int group(Bytes groups, int index) {
        return index < groups.length() ? groups.at(index) : 0;
    }
}
