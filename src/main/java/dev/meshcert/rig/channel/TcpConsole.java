package dev.meshcert.rig.channel;

import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.text.TextFiles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Optional;

/**
 * A console on a TCP port, as a debug probe, an emulator or a terminal server offers it.
 *
 * @param remotePort with RFC 2217, how the server is to set its serial port; empty for a raw stream
 */
public record TcpConsole(InetSocketAddress address, Optional<PortSettings> remotePort, Pacing pacing)
        implements Console {
    private static final int OPENING_MILLIS = 3000;

    /** As HOST:PORT. */
    public String name() {
        String host = address.getHostString();
        return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
    }

    @Override
    public Streams connect() {
        Shutdown.check();
        Socket socket = new Socket();
        try {
            socket.setTcpNoDelay(true);
            socket.connect(address, OPENING_MILLIS);
            if (remotePort.isEmpty()) {
                return new Streams(socket.getInputStream(), socket.getOutputStream(), () -> close(socket));
            }
            Rfc2217Client client = new Rfc2217Client(socket);
            client.configure(remotePort.get(), OPENING_MILLIS);
            return new Streams(client.input(), client.output(), () -> close(socket));
        } catch (IOException e) {
            close(socket);
            throw new DeviceLostException("cannot connect to " + name() + ": " + TextFiles.cause(e));
        }
    }

    private static void close(Socket socket) {
        try {
            socket.close();
        } catch (IOException e) {
            // It is of no more use either way.
        }
    }

    @Override
    public long transferMillis(int characters) {
        return remotePort.map(port -> port.transferMillis(characters)).orElse(0L);
    }

    @Override
    public String loss() {
        return name() + " closed the connection";
    }
}
