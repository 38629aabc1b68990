package dev.meshcert.capture.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.Bytes;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The pcapng format, with any number of sections. */
final class PcapngReader implements PacketReader {
    private static final int MAX_INTERFACES = 65_536;
    private static final int MAX_DESCRIPTION_CHARS = 8 << 20;
    private static final String OWN_DESCRIPTION = "meshcert/";

    /** Journal entries, system events and custom blocks are no packets, but Wireshark gives them frame numbers. */
    private static final Set<Integer> NUMBERED_BLOCKS = Set.of(9, 0x204, 0x216, 0x221, 0xbad, 0x4000_0bad);

    private record Source(CaptureInterface origin, long snapLength, double microsPerTick, long offsetMicros) {}

    private final RecordStream records;
    private final List<Source> sources = new ArrayList<>();
    private int interfaceCount;
    private long descriptionChars;
    private long number;
    private long micros;

    PcapngReader(RecordStream records) {
        this.records = records;
    }

    @Override
    public @Nullable CapturedPacket next() throws BrokenFileException {
        CapturedPacket packet = null;
        while (packet == null && !records.atEnd()) {
            try {
                packet = readBlock();
            } catch (BufferUnderflowException e) {
                throw BrokenFileException.damaged("a block is shorter than its content");
            }
        }
        return packet;
    }

    private @Nullable CapturedPacket readBlock() throws BrokenFileException {
        ByteBuffer in = records.require(Pcapng.FRAMING);
        int type = in.getInt();
        if (type == Pcapng.SECTION) {
            beginSection(in);
        }
        long length = Integer.toUnsignedLong(in.getInt());
        if (length < Pcapng.FRAMING || length % 4 != 0) {
            throw BrokenFileException.damaged("a block claims " + length + " bytes");
        }
        long bodyLength = length - Pcapng.FRAMING;
        CapturedPacket packet = null;
        switch (type) {
            case Pcapng.SECTION -> checkVersion(body(bodyLength));
            case Pcapng.INTERFACE -> addInterface(body(bodyLength));
            case Pcapng.PACKET, Pcapng.OLD_PACKET -> packet = packet(body(bodyLength), type == Pcapng.OLD_PACKET);
            case Pcapng.SIMPLE_PACKET -> packet = simplePacket(body(bodyLength));
            default -> {
                records.skip(bodyLength);
                number += NUMBERED_BLOCKS.contains(type) ? 1 : 0;
            }
        }
        if (Integer.toUnsignedLong(records.require(Integer.BYTES).getInt()) != length) {
            throw BrokenFileException.damaged("the lengths at a block's two ends differ");
        }
        return packet;
    }

    private ByteBuffer body(long length) throws BrokenFileException {
        return take(records.require(length), length);
    }

    private void beginSection(ByteBuffer in) throws BrokenFileException {
        int magic = in.getInt(in.position() + Integer.BYTES);
        if (magic == Integer.reverseBytes(Pcapng.BYTE_ORDER_MAGIC)) {
            records.order(in.order().equals(ByteOrder.BIG_ENDIAN) ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        } else if (magic != Pcapng.BYTE_ORDER_MAGIC) {
            throw BrokenFileException.damaged("a section header has no byte-order mark");
        }
        sources.clear();
        descriptionChars = 0;
    }

    private static void checkVersion(ByteBuffer body) throws BrokenFileException {
        body.getInt();
        int major = body.getChar();
        if (major != Pcapng.MAJOR_VERSION) {
            throw BrokenFileException.damaged("a section is of the unknown version " + major);
        }
    }

    private void addInterface(ByteBuffer body) throws BrokenFileException {
        int linkType = body.getChar();
        body.getChar();
        long snapLength = Integer.toUnsignedLong(body.getInt());
        String description = text(option(body, Pcapng.INTERFACE_DESCRIPTION));
        description = description.startsWith(OWN_DESCRIPTION) ? description : "";
        descriptionChars += description.length();
        if (sources.size() == MAX_INTERFACES || descriptionChars > MAX_DESCRIPTION_CHARS) {
            throw BrokenFileException.damaged("a section has too many interfaces");
        }
        ByteBuffer resolution = option(body, Pcapng.INTERFACE_RESOLUTION);
        int exponent = resolution == null ? 6 : resolution.get();
        double microsPerTick = exponent < 0 ? 1e6 / Math.pow(2, exponent & 0x7f) : Math.pow(10, 6.0 - exponent);
        ByteBuffer offset = option(body, Pcapng.INTERFACE_TIME_OFFSET);
        sources.add(new Source(
                new CaptureInterface(interfaceCount++, linkType, description),
                snapLength == 0 ? Long.MAX_VALUE : snapLength,
                microsPerTick,
                offset == null ? 0 : 1_000_000 * offset.getLong()));
    }

    private CapturedPacket packet(ByteBuffer body, boolean oldFormat) throws BrokenFileException {
        Source source = source(oldFormat ? take(body, Integer.BYTES).getChar() : body.getInt());
        long ticks = (long) body.getInt() << 32 | Integer.toUnsignedLong(body.getInt());
        micros = source.offsetMicros() + (long) (ticks * source.microsPerTick());
        long captured = Integer.toUnsignedLong(body.getInt());
        long missing = Math.max(0, Integer.toUnsignedLong(body.getInt()) - captured);
        Bytes data = bytes(take(body, captured));
        take(body, Pcapng.padding(data.length()));
        ByteBuffer flagsOption = option(body, Pcapng.PACKET_FLAGS);
        int flags = flagsOption == null ? 0 : flagsOption.getInt();
        return new CapturedPacket(
                ++number,
                micros,
                source.origin(),
                data,
                missing,
                (flags & Pcapng.LINK_ERRORS) != 0,
                (flags & Pcapng.DIRECTION_MASK) == Pcapng.INBOUND,
                source.origin().description().isEmpty() ? "" : text(option(body, Pcapng.COMMENT)));
    }

    /** It has no time of its own, and gets that of the packet before it. */
    private CapturedPacket simplePacket(ByteBuffer body) throws BrokenFileException {
        Source source = source(0);
        long original = Integer.toUnsignedLong(body.getInt());
        Bytes data = bytes(take(body, Math.min(original, source.snapLength())));
        return new CapturedPacket(++number, micros, source.origin(), data, original - data.length(), false, false, "");
    }

    private Source source(int index) throws BrokenFileException {
        if (index < 0 || index >= sources.size()) {
            throw BrokenFileException.damaged("a packet is from an interface that its section does not describe");
        }
        return sources.get(index);
    }

    /** Looks from the position on, and does not move it. */
    private static @Nullable ByteBuffer option(ByteBuffer options, int wanted) {
        int at = options.position();
        while (at + Integer.BYTES <= options.limit() && options.getChar(at) != Pcapng.END_OF_OPTIONS) {
            int length = options.getChar(at + 2);
            if (options.getChar(at) == wanted) {
                return take(options.duplicate().order(options.order()).position(at + Integer.BYTES), length);
            }
            at += Integer.BYTES + length + Pcapng.padding(length);
        }
        return null;
    }

    private static ByteBuffer take(ByteBuffer in, long length) {
        if (length > in.remaining()) {
            throw new BufferUnderflowException();
        }
        ByteBuffer part = in.slice(in.position(), (int) length).order(in.order());
        in.position(in.position() + (int) length);
        return part;
    }

    private static Bytes bytes(ByteBuffer part) {
        return Bytes.copyOf(part.array(), part.arrayOffset(), part.arrayOffset() + part.limit());
    }

    private static String text(@Nullable ByteBuffer part) {
        return part == null ? "" : new String(part.array(), part.arrayOffset(), part.limit(), UTF_8);
    }
}
