package dev.meshcert.rig;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.agent.AgentServer;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** The reference's console on a TCP port of the loopback, raw or as a terminal server offers it with RFC 2217. */
final class ConsoleServer implements AutoCloseable {
    private static final int IAC = 255;
    private static final int DO = 253;
    private static final int WILL = 251;
    private static final int SB = 250;
    private static final int SE = 240;

    /** The client's subnegotiations, in hex. */
    final List<String> settings = new CopyOnWriteArrayList<>();

    final AtomicInteger connections = new AtomicInteger();
    volatile boolean hangsUpOnReset;
    volatile String refusal = "";
    volatile int onlyBaud;

    private final ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    private final AgentServer agent = new AgentServer(Benches.reference("mle"));
    private final boolean telnet;

    ConsoleServer(boolean telnet) throws IOException {
        this.telnet = telnet;
        Thread thread = new Thread(() -> {
            while (!server.isClosed()) {
                try (Socket client = server.accept()) {
                    connections.incrementAndGet();
                    client.setTcpNoDelay(true);
                    serve(new BufferedInputStream(client.getInputStream()), client.getOutputStream());
                } catch (IOException gone) {
                    // The next client is served.
                }
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    String address() {
        return "127.0.0.1:" + server.getLocalPort();
    }

    private void serve(InputStream in, OutputStream out) throws IOException {
        if (!refusal.isEmpty()) {
            out.write((refusal + "\r\n").getBytes(ISO_8859_1));
            return;
        }
        StringBuilder line = new StringBuilder();
        for (int c = in.read(); c >= 0; c = in.read()) {
            if (c == IAC && telnet) {
                command(in, out);
            } else if (c != '\n') {
                line.append((char) c);
            } else {
                for (String reply : agent.answer(line.toString())) {
                    // A change of the modem lines may be announced in the middle of any line.
                    String notice = telnet
                            ? new String(Bytes.fromHex("fffa2c6bfffffff0").toArray(), ISO_8859_1)
                            : "";
                    out.write((reply.substring(0, 9) + notice + reply.substring(9) + "\r\n").getBytes(ISO_8859_1));
                }
                if (hangsUpOnReset && line.indexOf(" reset ") > 0) {
                    return;
                }
                line.setLength(0);
            }
        }
    }

    private void command(InputStream in, OutputStream out) throws IOException {
        int verb = in.read();
        if (verb != SB) {
            out.write(new byte[] {(byte) IAC, (byte) (verb == WILL ? DO : WILL), (byte) in.read()});
            return;
        }
        StringBuilder hex = new StringBuilder();
        for (int c = in.read(); c >= 0 && (c != IAC || in.read() != SE); c = in.read()) {
            hex.append("%02x".formatted(c));
        }
        settings.add(hex.toString());
        int code = Integer.parseInt(hex.substring(2, 4), 16);
        String value = code == 1 && onlyBaud > 0 ? "%08x".formatted(onlyBaud) : hex.substring(4);
        String escaped = value.replaceAll("..", "$0 ").replace("ff", "ff ff");
        out.write(Bytes.fromHex("fffa2c%02x %s fff0".formatted(code + 100, escaped))
                .toArray());
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
