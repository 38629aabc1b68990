package dev.meshcert.capture.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import java.io.IOException;
import java.io.OutputStream;

/** Writes one little-endian pcapng section. */
public final class PcapngWriter {
    private static final int LONGEST_OPTION = 0xfffc;

    private final OutputStream out;
    private int interfaces;

    public PcapngWriter(OutputStream out, String application) throws IOException {
        this.out = out;
        long unknownLength = -1;
        ByteWriter body = new ByteWriter()
                .littleEndian(4, Pcapng.BYTE_ORDER_MAGIC)
                .littleEndian(2, Pcapng.MAJOR_VERSION)
                .littleEndian(2, 0)
                .littleEndian(8, unknownLength);
        block(Pcapng.SECTION, option(body, Pcapng.SECTION_APPLICATION, application));
    }

    /** Returns the interface's number. */
    public int addInterface(int linkType, String name, String description) throws IOException {
        long noSnapLength = 0;
        ByteWriter body = new ByteWriter().littleEndian(4, linkType).littleEndian(4, noSnapLength);
        option(body, Pcapng.INTERFACE_NAME, name);
        block(Pcapng.INTERFACE, option(body, Pcapng.INTERFACE_DESCRIPTION, description));
        return interfaces++;
    }

    public void addPacket(int interfaceNumber, long micros, Bytes data, boolean inbound, String comment)
            throws IOException {
        ByteWriter body = new ByteWriter()
                .littleEndian(4, interfaceNumber)
                .littleEndian(4, micros >>> 32)
                .littleEndian(4, micros)
                .littleEndian(4, data.length())
                .littleEndian(4, data.length());
        padded(body, data)
                .littleEndian(2, Pcapng.PACKET_FLAGS)
                .littleEndian(2, 4)
                .littleEndian(4, inbound ? Pcapng.INBOUND : Pcapng.OUTBOUND);
        block(Pcapng.PACKET, option(body, Pcapng.COMMENT, comment));
    }

    private static ByteWriter option(ByteWriter body, int code, String text) {
        byte[] encoded = text.getBytes(UTF_8);
        Bytes value = Bytes.copyOf(encoded, 0, Math.min(encoded.length, LONGEST_OPTION));
        return value.isEmpty() ? body : padded(body.littleEndian(2, code).littleEndian(2, value.length()), value);
    }

    private static ByteWriter padded(ByteWriter body, Bytes value) {
        return body.bytes(value).littleEndian(Pcapng.padding(value.length()), 0);
    }

    private void block(int type, ByteWriter body) throws IOException {
        Bytes content = body.littleEndian(4, Pcapng.END_OF_OPTIONS).toBytes();
        int length = Pcapng.FRAMING + content.length();
        ByteWriter block = new ByteWriter().littleEndian(4, type).littleEndian(4, length);
        out.write(block.bytes(content).littleEndian(4, length).toBytes().toArray());
    }
}
