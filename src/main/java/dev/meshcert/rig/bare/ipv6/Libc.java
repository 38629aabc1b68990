package dev.meshcert.rig.bare.ipv6;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The C library's socket calls. On Linux a {@code size_t}, a {@code long} and a pointer have the same size. */
interface Libc extends Library {
    Libc C = Native.load("c", Libc.class);

    int SOCK_DGRAM = 2;
    int AF_INET6 = 10;

    int EPERM = 1;
    int EINTR = 4;
    int EEXIST = 17;

    int socket(int domain, int type, int protocol) throws LastErrorException;

    int bind(int socket, byte[] address, int length) throws LastErrorException;

    int setsockopt(int socket, int level, int name, byte[] value, int length) throws LastErrorException;

    NativeLong sendmsg(int socket, Pointer message, int flags) throws LastErrorException;

    NativeLong recvmsg(int socket, Pointer message, int flags) throws LastErrorException;

    NativeLong send(int socket, byte[] data, NativeLong length, int flags) throws LastErrorException;

    NativeLong recv(int socket, byte[] data, NativeLong length, int flags) throws LastErrorException;

    int poll(byte[] descriptors, NativeLong count, int timeoutMillis) throws LastErrorException;

    int if_nametoindex(String name);

    String strerror(int code);

    int close(int descriptor);

    /** Room for a C structure, in the machine's byte order. */
    static ByteBuffer struct(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
    }

    /** Waits until one of the sockets can be read, and returns its index, or -1 after the timeout. */
    static int firstReadable(int timeoutMillis, int... sockets) {
        short pollIn = 1;
        int entrySize = 8;
        byte[] bytes = new byte[entrySize * sockets.length];
        ByteBuffer entries = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        for (int socket : sockets) {
            entries.putInt(socket).putShort(pollIn).putShort((short) 0);
        }
        try {
            C.poll(bytes, new NativeLong(sockets.length), timeoutMillis);
        } catch (LastErrorException e) {
            if (e.getErrorCode() != EINTR) {
                throw e;
            }
        }
        for (int i = 0; i < sockets.length; i++) {
            if (entries.getShort(entrySize * i + 6) != 0) {
                return i;
            }
        }
        return -1;
    }
}
