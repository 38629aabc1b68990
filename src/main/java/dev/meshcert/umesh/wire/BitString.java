package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;

/** A header of any length: seven bits a byte, and the top bit set in all bytes but the last. */
final class BitString {
    private BitString() {}

    static Bytes read(ByteReader in, String field) throws MalformedException {
        if (in.peek(field) < 0x80) {
            return in.take(1, field);
        }
        ByteWriter header = new ByteWriter();
        int next;
        do {
            next = in.u8(field);
            header.u8(next);
        } while (next >= 0x80);
        return header.toBytes();
    }

    /** Lays the defined bits over the spare ones, in as many bytes as either needs. */
    static void write(ByteWriter out, Bytes spare, int first, int second) {
        int size = size(spare, second);
        for (int index = 0; index < size; index++) {
            int defined = index == 0 ? first : index == 1 ? second : 0;
            out.u8(defined | group(spare, index) | (index < size - 1 ? 0x80 : 0));
        }
    }

    static int size(Bytes spare, int second) {
        return Math.max(spare.length(), second == 0 ? 1 : 2);
    }

    /** What remains when the defined bits are cleared; empty if the header is as short and clean as can be. */
    static Bytes spare(Bytes header, int firstDefined, int secondDefined) {
        int[] spare = new int[header.length()];
        int any = 0;
        for (int index = 0; index < spare.length; index++) {
            spare[index] = group(header, index) & ~(index == 0 ? firstDefined : index == 1 ? secondDefined : 0);
            any |= spare[index];
        }
        return any == 0 && spare.length == size(Bytes.EMPTY, group(header, 1) & secondDefined)
                ? Bytes.EMPTY
                : Bytes.of(spare);
    }

    /** A byte without its extension bit. One that is absent reads as 0. */
    static int group(Bytes header, int index) {
        return index < header.length() ? header.at(index) & 0x7f : 0;
    }
}
