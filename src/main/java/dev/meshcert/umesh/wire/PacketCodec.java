package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.security.MessageDigest;
import java.util.OptionalLong;

/** Layer-2 packets to and from bytes. Modes without a key ignore the key and the counter. */
public record PacketCodec(Dialect dialect, Crc16 crc16, boolean crc16LowFirst) {
    /** With the CRC-16 of the author's firmware. */
    public PacketCodec(Dialect dialect) {
        this(dialect, Crc16.XMODEM, false);
    }

    /** Puts the Length byte, which does not count itself, before the rest. */
    public static Bytes withLength(Bytes rest) {
        if (rest.length() > Packet.MAX_LENGTH) {
            throw new IllegalArgumentException("a packet of " + rest.length() + " bytes is over 255");
        }
        return Bytes.of(rest.length()).concat(rest);
    }

    /** The value of the packet's Length byte, which may be too much for it. */
    public int length(Packet packet) {
        Mode mode = packet.header().mode();
        return packet.header().encode(dialect).length()
                + dialect.counterSize(mode)
                + packet.payload().length()
                + dialect.checkSize(mode);
    }

    public Bytes encode(Packet packet, Key key, long counter) {
        return seal(packet.header().encode(dialect), packet.header().mode(), packet.payload(), key, counter);
    }

    /** Completes a packet from the bytes of its header, which need not be lawful. */
    public Bytes seal(Bytes head, Mode mode, Bytes payload, Key key, long counter) {
        Bytes covered = head.concat(encrypt(mode, payload, key, counter));
        Bytes check = Protection.of(mode, this, key, counter).check(covered);
        return withLength(covered.concat(check.slice(0, dialect.checkSize(mode))));
    }

    /** What stands between the header and the CRC or tag. */
    public Bytes encrypt(Mode mode, Bytes payload, Key key, long counter) {
        return new ByteWriter()
                .bigEndian(dialect.counterSize(mode), counter)
                .bytes(Protection.of(mode, this, key, counter).crypt(payload))
                .toBytes();
    }

    public SealedPacket parse(Bytes frame) throws MalformedException {
        ByteReader in = new ByteReader(frame);
        int length = in.u8("the Length byte");
        if (length != in.remaining()) {
            throw new MalformedException(
                    "the Length byte says " + length + ", but " + in.remaining() + " bytes follow");
        }
        Header header = Header.read(in, dialect);
        return new SealedPacket(header, frame.slice(1, in.position()), in.rest());
    }

    /** The counter, if the packet carries one. */
    public OptionalLong carriedCounter(SealedPacket sealed) {
        Bytes body = sealed.body();
        return dialect.counterSize(sealed.header().mode()) == 0 || body.length() < 2
                ? OptionalLong.empty()
                : OptionalLong.of(body.at(0) << 8 | body.at(1));
    }

    /**
     * Checks and decrypts.
     *
     * @param kept the counter to use if the packet carries none
     */
    public Packet open(SealedPacket sealed, Key key, long kept) throws MalformedException {
        Mode mode = sealed.header().mode();
        String name = mode.keyed() ? "the tag" : "the CRC";
        ByteReader in = new ByteReader(sealed.body());
        Bytes counter = in.take(dialect.counterSize(mode), "the counter");
        Bytes data = in.take(Math.max(0, in.remaining() - dialect.checkSize(mode)), "the data");
        Bytes check = in.take(dialect.checkSize(mode), name);
        Protection protection =
                Protection.of(mode, this, key, carriedCounter(sealed).orElse(kept));
        Bytes due = protection.check(sealed.head().concat(counter).concat(data));
        if (!MessageDigest.isEqual(due.slice(0, check.length()).toArray(), check.toArray())) {
            throw new MalformedException(name + " is wrong");
        }
        return new Packet(sealed.header(), protection.crypt(data));
    }

    /** Whether {@link #open} would take it. */
    public boolean fits(SealedPacket sealed, Key key, long kept) {
        try {
            open(sealed, key, kept);
            return true;
        } catch (MalformedException e) {
            return false;
        }
    }

    /** How far a packet moves its key's counter: by one if it carries it, else by its blocks, at least one. */
    public int counterStep(Packet packet) {
        return dialect.counterSize(packet.header().mode()) > 0
                ? 1
                : Math.max(1, (packet.payload().length() + ChaChaPoly.BLOCK_SIZE - 1) / ChaChaPoly.BLOCK_SIZE);
    }

    /** The first value that a mode's counter cannot hold. */
    public long counterLimit(Mode mode) {
        return dialect.counterSize(mode) > 0 ? 1L << 16 : 1L << 32;
    }
}
