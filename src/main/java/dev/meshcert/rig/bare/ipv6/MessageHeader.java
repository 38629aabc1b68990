package dev.meshcert.rig.bare.ipv6;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.util.Optional;

/** A {@code struct msghdr} with all that it points to, in one block. Each of its fields takes one machine word. */
final class MessageHeader implements AutoCloseable {
    static final int NAME_SIZE = 28;

    private static final int WORD = Native.POINTER_SIZE;
    private static final int IPPROTO_IPV6 = 41;
    private static final int OPTION_HEADER = WORD + 8;
    private static final int CONTROL_SIZE = 256;

    // Where each part lies in the block.
    private static final int CONTROL_LENGTH = 5 * WORD;
    private static final int VECTOR = 8 * WORD;
    private static final int NAME = 10 * WORD;
    private static final int CONTROL = NAME + 32;
    private static final int DATA = CONTROL + CONTROL_SIZE;

    private final Memory block;

    private MessageHeader(int dataSize, int controlSize) {
        block = new Memory((long) DATA + dataSize + 1);
        block.clear(DATA);
        block.setPointer(0, block.share(NAME));
        block.setInt(WORD, NAME_SIZE);
        block.setPointer(2L * WORD, block.share(VECTOR));
        setWord(3 * WORD, 1);
        block.setPointer(4L * WORD, block.share(CONTROL));
        setWord(CONTROL_LENGTH, controlSize);
        block.setPointer(VECTOR, block.share(DATA));
        setWord(VECTOR + WORD, dataSize);
    }

    static MessageHeader toReceive() {
        return new MessageHeader(65_535, CONTROL_SIZE);
    }

    static MessageHeader toSend(byte[] name, byte[] data) {
        MessageHeader header = new MessageHeader(data.length, 0);
        header.block.write(NAME, name, 0, name.length);
        header.block.write(DATA, data, 0, data.length);
        return header;
    }

    /** Appends a {@code cmsghdr} of IPv6's. */
    void addOption(int type, byte[] value) {
        int used = word(CONTROL_LENGTH);
        int at = CONTROL + used;
        setWord(at, OPTION_HEADER + value.length);
        block.setInt((long) at + WORD, IPPROTO_IPV6);
        block.setInt(at + WORD + 4L, type);
        block.write((long) at + OPTION_HEADER, value, 0, value.length);
        setWord(CONTROL_LENGTH, used + aligned(OPTION_HEADER + value.length));
    }

    Optional<ByteBuffer> option(int type) {
        int end = CONTROL + word(CONTROL_LENGTH);
        for (int at = CONTROL; at + OPTION_HEADER <= end; at += aligned(word(at))) {
            if (block.getInt((long) at + WORD) == IPPROTO_IPV6 && block.getInt(at + WORD + 4L) == type) {
                int size = word(at) - OPTION_HEADER;
                return Optional.of(Libc.struct(size).put(0, block.getByteArray((long) at + OPTION_HEADER, size)));
            }
        }
        return Optional.empty();
    }

    byte[] name() {
        return block.getByteArray(NAME, NAME_SIZE);
    }

    byte[] data(int length) {
        return block.getByteArray(DATA, length);
    }

    Pointer pointer() {
        return block;
    }

    private int word(int offset) {
        return block.getNativeLong(offset).intValue();
    }

    private void setWord(int offset, int value) {
        block.setNativeLong(offset, new NativeLong(value));
    }

    private static int aligned(int size) {
        return (size + WORD - 1) / WORD * WORD;
    }

    @Override
    public void close() {
        block.close();
    }
}
