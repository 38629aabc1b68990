package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.util.Optional;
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
        return packet.header().size()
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
        Bytes data = Protection.of(mode, this, key, counter).crypt(payload);
        return dialect.counterSize(mode) == 0
                ? data
                : Bytes.of((int) counter >> 8, (int) counter).concat(data);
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
        in.skip(dialect.counterSize(mode), "the counter");
        in.skip(dialect.checkSize(mode), name);
        return tryOpen(sealed, key, kept).orElseThrow(() -> new MalformedException(name + " is wrong"));
    }

    /** Whether {@link #open} would take it. */
    public boolean fits(SealedPacket sealed, Key key, long kept) {
        return findCounter(sealed, key, kept, 1).isPresent();
    }

    /** The counter that its check is right for: the one that it carries, or else one of so many from the first. */
    public OptionalLong findCounter(SealedPacket sealed, Key key, long first, int count) {
        Mode mode = sealed.header().mode();
        Bytes body = sealed.body();
        int end = body.length() - dialect.checkSize(mode);
        if (end < dialect.counterSize(mode)) {
            return OptionalLong.empty();
        }
        long counter = carriedCounter(sealed).orElse(first);
        Bytes covered = sealed.head().concat(body.slice(0, end));
        Protection protection = Protection.of(mode, this, key, counter);
        if (protection instanceof ChaChaPoly chaCha && dialect == Dialect.DRAFT) {
            return chaCha.findCounter(covered, body.from(end), count);
        }
        return Protection.begins(protection.check(covered), body.from(end))
                ? OptionalLong.of(counter)
                : OptionalLong.empty();
    }

    /** Like {@link #open}, for a caller to whom a wrong check is no surprise. */
    public Optional<Packet> tryOpen(SealedPacket sealed, Key key, long kept) {
        return fits(sealed, key, kept) ? openUnchecked(sealed, key, kept) : Optional.empty();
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

    /** What a receiver would read that skipped the check. Empty if there is no room for the counter and the check. */
    public Optional<Packet> openUnchecked(SealedPacket sealed, Key key, long kept) {
        Mode mode = sealed.header().mode();
        int start = dialect.counterSize(mode);
        int end = sealed.body().length() - dialect.checkSize(mode);
        if (end < start) {
            return Optional.empty();
        }
        Protection protection =
                Protection.of(mode, this, key, carriedCounter(sealed).orElse(kept));
        return Optional.of(
                new Packet(sealed.header(), protection.crypt(sealed.body().slice(start, end))));
    }
}
