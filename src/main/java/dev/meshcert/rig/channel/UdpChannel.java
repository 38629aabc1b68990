package dev.meshcert.rig.channel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.SocketAddress;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lines in UDP datagrams. The host's end talks to one address; the agent's end replies to whoever last asked. */
public final class UdpChannel implements LineChannel {
    private static final Pattern HOST_AND_PORT = Pattern.compile("(?:\\[([^\\]]+)]|([^:\\[\\]]+)):(\\d{1,5})/?");
    private static final int RECEIVE_BUFFER = 4 << 20;

    private final DatagramSocket socket;
    private final byte[] buffer = new byte[65_535];
    private final Queue<String> lines = new ArrayDeque<>();
    private final LineSplitter splitter = new LineSplitter(lines::add);
    private @Nullable SocketAddress peer;
    private boolean refused;

    private UdpChannel(DatagramSocket socket, @Nullable SocketAddress peer) {
        this.socket = socket;
        this.peer = peer;
    }

    /** Reads {@code HOST:PORT}, with an IPv6 host in brackets. */
    public static InetSocketAddress address(String text, int lowestPort) {
        Matcher parts = HOST_AND_PORT.matcher(text);
        int port = parts.matches() ? Integer.parseInt(parts.group(3)) : -1;
        if (port < lowestPort || port > 0xffff) {
            throw new UsageException("'" + text + "' is not HOST:PORT, such as 127.0.0.1:5683 or [::1]:5683");
        }
        InetSocketAddress address = new InetSocketAddress(parts.group(parts.group(1) == null ? 2 : 1), port);
        if (address.isUnresolved()) {
            throw new UsageException("unknown host '" + address.getHostString() + "'");
        }
        return address;
    }

    public static UdpChannel to(InetSocketAddress agent) {
        try {
            DatagramSocket socket = new DatagramSocket();
            socket.setReceiveBufferSize(RECEIVE_BUFFER);
            socket.connect(agent);
            return new UdpChannel(socket, agent);
        } catch (SocketException e) {
            throw new DeviceLostException("cannot open a UDP socket to the device: " + TextFiles.cause(e));
        }
    }

    public static UdpChannel listeningOn(InetSocketAddress local) {
        try {
            return new UdpChannel(new DatagramSocket(local), null);
        } catch (SocketException e) {
            throw new UsageException(
                    "cannot listen on " + local.getHostString() + ":" + local.getPort() + ": " + TextFiles.cause(e));
        }
    }

    public int localPort() {
        return socket.getLocalPort();
    }

    @Override
    public void send(String line) {
        byte[] bytes = (line + "\n").getBytes(ISO_8859_1);
        try {
            if (peer != null) {
                socket.send(new DatagramPacket(bytes, bytes.length, peer));
            }
        } catch (IOException e) {
            // A device that is booting refuses datagrams for a while; the request is repeated.
        }
    }

    @Override
    public Optional<String> receive(long timeoutMillis) {
        if (lines.isEmpty()) {
            try {
                DatagramPacket packet = new DatagramPacket(buffer, buffer.length);
                socket.setSoTimeout((int) Math.max(1, timeoutMillis));
                socket.receive(packet);
                peer = packet.getSocketAddress();
                splitter.feed(buffer, packet.getLength());
                splitter.flush();
                refused = false;
            } catch (PortUnreachableException e) {
                refused = true;
                return Optional.empty();
            } catch (SocketTimeoutException e) {
                return Optional.empty();
            } catch (IOException e) {
                throw new DeviceLostException("the UDP socket failed: " + TextFiles.cause(e));
            }
        }
        return Optional.ofNullable(lines.poll());
    }

    @Override
    public Optional<String> outage() {
        return refused ? Optional.of("nothing listens on the device's UDP port") : Optional.empty();
    }

    @Override
    public void close() {
        socket.close();
    }
}
