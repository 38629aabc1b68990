package dev.meshcert.mle.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.util.List;

/**
 * The auxiliary security header of IEEE 802.15.4-2006, section 7.6.2.
 *
 * @param keyIdentifier the key source and then the key index; its length gives the key id mode
 * @param reserved the three high bits of the control byte
 */
public record AuxHeader(int level, FrameCounter counter, Bytes keyIdentifier, int reserved) {
    /** The length of the key identifier in each key id mode. */
    public static final List<Integer> KEY_IDENTIFIER_LENGTHS = List.of(0, 1, 5, 9);

    /** The level that encrypts, but has no MIC. */
    public static final int ENCRYPTION_ONLY = 4;

    public AuxHeader {
        if (level >>> 3 != 0 || reserved >>> 3 != 0 || !KEY_IDENTIFIER_LENGTHS.contains(keyIdentifier.length())) {
            throw new IllegalArgumentException("no auxiliary security header has these fields");
        }
    }

    public AuxHeader(int level, FrameCounter counter, Bytes keyIdentifier) {
        this(level, counter, keyIdentifier, 0);
    }

    static AuxHeader read(ByteReader in) throws MalformedException {
        int control = in.u8("the security control byte");
        FrameCounter counter = new FrameCounter(in.littleEndian(FrameCounter.SIZE, "the frame counter"));
        Bytes keyIdentifier = in.take(KEY_IDENTIFIER_LENGTHS.get(control >> 3 & 3), "the key identifier");
        return new AuxHeader(control & 7, counter, keyIdentifier, control >> 5);
    }

    public Bytes encode() {
        return write(new ByteWriter()).toBytes();
    }

    ByteWriter write(ByteWriter out) {
        return out.u8(reserved << 5 | keyIdMode() << 3 | level)
                .littleEndian(FrameCounter.SIZE, counter.value())
                .bytes(keyIdentifier);
    }

    public int keyIdMode() {
        return KEY_IDENTIFIER_LENGTHS.indexOf(keyIdentifier.length());
    }

    public boolean encrypts() {
        return level >= ENCRYPTION_ONLY;
    }

    public int micLength() {
        int strength = level & 3;
        return strength == 0 ? 0 : 2 << strength;
    }

    public AuxHeader withLevel(int replacement) {
        return new AuxHeader(replacement, counter, keyIdentifier, reserved);
    }

    public AuxHeader withCounter(long replacement) {
        return new AuxHeader(level, new FrameCounter(replacement), keyIdentifier, reserved);
    }
}
