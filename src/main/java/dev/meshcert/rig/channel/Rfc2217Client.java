package dev.meshcert.rig.channel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.device.WallClock;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The client's end of Telnet (RFC 854) with the com port option (RFC 2217): sets a remote port and carries its bytes. */
final class Rfc2217Client {
    private static final int IAC = 255;
    private static final int DONT = 254;
    private static final int DO = 253;
    private static final int WONT = 252;
    private static final int WILL = 251;
    private static final int SB = 250;
    private static final int SE = 240;

    private static final int BINARY = 0;
    private static final int SUPPRESS_GO_AHEAD = 3;
    private static final int COM_PORT = 44;

    private static final int SET_BAUD = 1;
    private static final int SET_DATA_SIZE = 2;
    private static final int SET_PARITY = 3;
    private static final int SET_STOP_SIZE = 4;
    private static final int SET_CONTROL = 5;
    private static final int SUSPEND = 8;
    private static final int RESUME = 9;
    private static final int FROM_SERVER = 100;

    private static final int NO_PARITY = 1;
    private static final int NO_FLOW_CONTROL = 1;
    private static final int HARDWARE_FLOW_CONTROL = 3;
    private static final int DTR_ON = 8;
    private static final int DTR_OFF = 9;
    private static final int RTS_ON = 11;
    private static final int RTS_OFF = 12;

    private static final int NO_DATA = -1;
    private static final int LONGEST_COMMAND = 64;
    private static final int MOST_EARLY_BYTES = 1 << 16;

    private final Socket socket;
    private final InputStream in;
    private final OutputStream out;
    private final ByteArrayOutputStream early = new ByteArrayOutputStream();
    private boolean agreed;
    private int confirmedBaud = -1;
    private boolean afterCarriageReturn;
    private volatile boolean suspended;

    Rfc2217Client(Socket socket) throws IOException {
        this.socket = socket;
        this.in = new BufferedInputStream(socket.getInputStream());
        this.out = socket.getOutputStream();
    }

    /** Throws, with words for the user, unless the server confirms the rate. */
    void configure(PortSettings port, int timeoutMillis) throws IOException {
        socket.setSoTimeout(timeoutMillis);
        send(
                IAC,
                WILL,
                COM_PORT,
                IAC,
                WILL,
                BINARY,
                IAC,
                DO,
                BINARY,
                IAC,
                WILL,
                SUPPRESS_GO_AHEAD,
                IAC,
                DO,
                SUPPRESS_GO_AHEAD);
        await(() -> agreed, timeoutMillis, "it does not speak RFC 2217; for a raw port use tcp://");
        set(SET_CONTROL, port.rtsCts() ? HARDWARE_FLOW_CONTROL : NO_FLOW_CONTROL);
        set(SET_CONTROL, port.dtr() ? DTR_ON : DTR_OFF);
        if (!port.rtsCts()) {
            set(SET_CONTROL, port.rts() ? RTS_ON : RTS_OFF);
        }
        set(SET_DATA_SIZE, Byte.SIZE);
        set(SET_PARITY, NO_PARITY);
        set(SET_STOP_SIZE, 1);
        // Servers differ in which settings they confirm. All confirm the rate, so it goes last.
        set(SET_BAUD, port.baud() >> 24, port.baud() >> 16, port.baud() >> 8, port.baud());
        await(() -> confirmedBaud >= 0, timeoutMillis, "it does not confirm the baud rate");
        // A UART's divider gives only a rate nearby.
        if (confirmedBaud > 0 && Math.abs(confirmedBaud - port.baud()) > port.baud() / 33) {
            throw new IOException("it keeps its port at " + confirmedBaud + " baud, not " + port.baud());
        }
        socket.setSoTimeout(0);
    }

    private void await(BooleanSupplier done, int timeoutMillis, String otherwise) throws IOException {
        long giveUpAt = WallClock.millis() + timeoutMillis;
        try {
            while (!done.getAsBoolean() && WallClock.millis() < giveUpAt) {
                int data = next();
                if (data != NO_DATA && early.size() < MOST_EARLY_BYTES) {
                    early.write(data);
                }
            }
        } catch (SocketTimeoutException e) {
            throw new IOException(otherwise, e);
        } catch (EOFException | SocketException e) {
            String said = early.toString(ISO_8859_1).strip();
            throw new IOException(
                    "it closed the connection" + ProcessChannel.quoteLast(said.substring(said.lastIndexOf('\n') + 1)),
                    e);
        }
        if (!done.getAsBoolean()) {
            throw new IOException(otherwise);
        }
    }

    /** The port's bytes, from those that came while it was being set. */
    InputStream input() {
        return new SequenceInputStream(new ByteArrayInputStream(early.toByteArray()), new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) == 1 ? one[0] & 0xff : -1;
            }

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = 0;
                while (count < length && (count == 0 || in.available() > 0)) {
                    int data = next();
                    if (data != NO_DATA) {
                        buffer[offset + count++] = (byte) data;
                    }
                }
                return count;
            }
        });
    }

    OutputStream output() {
        return new OutputStream() {
            @Override
            public void write(int data) throws IOException {
                write(new byte[] {(byte) data}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                while (suspended) {
                    WallClock.sleep(1);
                }
                send(escaped(IntStream.range(offset, offset + length).map(at -> bytes[at]))
                        .toArray());
            }
        };
    }

    /** Takes a byte of data, or a command, which it obeys. */
    private int next() throws IOException {
        int first = take();
        if (first != IAC) {
            // Outside binary mode, a server pads a lone carriage return with a zero.
            boolean padding = first == 0 && afterCarriageReturn;
            afterCarriageReturn = first == '\r';
            return padding ? NO_DATA : first;
        }
        int verb = take();
        if (verb == SB) {
            obey(subnegotiation());
        } else if (verb >= WILL && verb <= DONT) {
            negotiate(verb, take());
        }
        return verb == IAC ? IAC : NO_DATA;
    }

    // What this end offered or asked for needs no answer, and one would start a loop.
    private void negotiate(int verb, int option) throws IOException {
        agreed |= verb == DO && option == COM_PORT;
        if ((verb == DO || verb == WILL) && option != BINARY && option != SUPPRESS_GO_AHEAD && option != COM_PORT) {
            send(IAC, verb == DO ? WONT : DONT, option);
        }
    }

    private ByteBuffer subnegotiation() throws IOException {
        ByteBuffer command = ByteBuffer.allocate(LONGEST_COMMAND);
        for (int data = take(); data != IAC || take() != SE; data = take()) {
            if (command.hasRemaining()) {
                command.put((byte) data);
            }
        }
        return command.flip();
    }

    private void obey(ByteBuffer command) {
        int code = command.remaining() >= 2 && command.get() == COM_PORT ? command.get() - FROM_SERVER : -1;
        if (code == SET_BAUD && command.remaining() >= Integer.BYTES) {
            confirmedBaud = command.getInt();
        } else if (code == SUSPEND || code == RESUME) {
            suspended = code == SUSPEND;
        }
    }

    private int take() throws IOException {
        int data = in.read();
        if (data < 0) {
            throw new EOFException();
        }
        return data;
    }

    private void set(int code, int... value) throws IOException {
        send(Stream.of(IntStream.of(IAC, SB, COM_PORT, code), escaped(IntStream.of(value)), IntStream.of(IAC, SE))
                .flatMapToInt(part -> part)
                .toArray());
    }

    private static IntStream escaped(IntStream data) {
        return data.flatMap(value -> (value & 0xff) == IAC ? IntStream.of(IAC, IAC) : IntStream.of(value));
    }

    private synchronized void send(int... values) throws IOException {
        byte[] bytes = new byte[values.length];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) values[i];
        }
        out.write(bytes);
    }
}
