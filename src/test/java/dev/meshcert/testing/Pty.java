package dev.meshcert.testing;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import com.sun.jna.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;

/**
 * A pseudo-terminal behind a symbolic link, as a board is behind {@code /dev/serial/by-id}. The test holds the board's
 * end. Closing it pulls the plug, and making another at the same path plugs the board in again.
 */
public final class Pty implements AutoCloseable {
    private static final int READ_WRITE_NOCTTY_NONBLOCK = 0x2 | 0x100 | 0x800;
    private static final short POLLIN = 0x1;
    private static final short POLLHUP = 0x10;
    private static final long NAP_NANOS = 2_000_000;

    private interface Libc extends Library {
        Libc C = Native.load("c", Libc.class);

        int posix_openpt(int flags);

        int unlockpt(int master);

        int ptsname_r(int master, byte[] name, NativeLong size);

        int tcgetattr(int descriptor, byte[] settings);

        void cfmakeraw(byte[] settings);

        int tcsetattr(int descriptor, int when, byte[] settings);

        int poll(byte[] entries, NativeLong count, int timeoutMillis);

        NativeLong read(int descriptor, byte[] buffer, NativeLong size);

        NativeLong write(int descriptor, byte[] buffer, NativeLong size);

        int close(int descriptor);
    }

    private final Path link;
    private final int master;
    private volatile boolean closed;

    public Pty(Path link) {
        Tools.assume(Platform.isLinux(), "needs Linux's pseudo-terminals");
        this.link = link;
        this.master = Libc.C.posix_openpt(READ_WRITE_NOCTTY_NONBLOCK);
        byte[] name = new byte[256];
        byte[] settings = new byte[256];
        if (Libc.C.unlockpt(master) != 0 || Libc.C.ptsname_r(master, name, new NativeLong(name.length)) != 0) {
            throw new IllegalStateException("no pseudo-terminal is to be had");
        }
        Libc.C.tcgetattr(master, settings);
        Libc.C.cfmakeraw(settings);
        Libc.C.tcsetattr(master, 0, settings);
        try {
            Files.createSymbolicLink(link, Path.of(Native.toString(name)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Joins two as a null-modem cable does, until either is closed. */
    public static void join(Pty one, Pty other) {
        one.copyTo(other);
        other.copyTo(one);
    }

    private void copyTo(Pty other) {
        Thread thread = new Thread(() -> {
            while (!closed && !other.closed) {
                other.write(read(20));
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    /** The serial port that a host opens. */
    public Path path() {
        return link;
    }

    /** What the host has sent, or nothing after the timeout. */
    public byte[] read(int timeoutMillis) {
        short events = poll(timeoutMillis);
        byte[] buffer = new byte[4096];
        int length = 0;
        synchronized (this) {
            if ((events & POLLIN) != 0 && !closed) {
                length = Libc.C
                        .read(master, buffer, new NativeLong(buffer.length))
                        .intValue();
            }
        }
        if ((events & POLLHUP) != 0) {
            LockSupport.parkNanos(NAP_NANOS);
        }
        return Arrays.copyOf(buffer, Math.max(0, length));
    }

    private short poll(int timeoutMillis) {
        ByteBuffer entry = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
        Libc.C.poll(entry.putInt(master).putShort(POLLIN).array(), new NativeLong(1), timeoutMillis);
        return entry.getShort(6);
    }

    /** As on a UART, bytes that the host does not take in time are lost. */
    public void write(byte[] bytes) {
        byte[] rest = bytes;
        int stalls = 0;
        while (rest.length > 0 && stalls < 250) {
            int written = writeSome(rest);
            if (written > 0) {
                rest = Arrays.copyOfRange(rest, written, rest.length);
            } else {
                stalls++;
                LockSupport.parkNanos(NAP_NANOS);
            }
        }
    }

    private synchronized int writeSome(byte[] bytes) {
        return closed
                ? bytes.length
                : Libc.C.write(master, bytes, new NativeLong(bytes.length)).intValue();
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            var unused = link.toFile().delete();
            Libc.C.close(master);
        }
    }
}
