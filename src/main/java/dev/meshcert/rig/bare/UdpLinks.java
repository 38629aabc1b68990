package dev.meshcert.rig.bare;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Frame;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.rig.RigCheck;
import dev.meshcert.text.TextFiles;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A pair of UDP sockets for each link, and one frame to a datagram. */
public record UdpLinks(List<Link> pairs) implements Wiring {
    /** The addresses of a link's two ends. */
    public record Link(InetSocketAddress suite, InetSocketAddress device) {}

    @Override
    public Medium suiteEnd(long patience) {
        return new Sockets(
                pairs.stream().map(Link::suite).toList(),
                pairs.stream().map(Link::device).toList());
    }

    @Override
    public Medium deviceEnd(Optional<String> place) {
        return new Sockets(
                pairs.stream().map(Link::device).toList(),
                pairs.stream().map(Link::suite).toList());
    }

    @Override
    public int links() {
        return pairs.size();
    }

    @Override
    public List<RigCheck> checks() {
        return List.of(new RigCheck("ports", () -> {
            suiteEnd(0).close();
            return "the suite can listen on each of its links";
        }));
    }

    @Override
    public String advice() {
        return "Check that the device runs, and that on each link it listens on 'device' and sends to 'suite'.";
    }

    private static final class Sockets implements Medium {
        private final List<DatagramChannel> sockets = new ArrayList<>();
        private final List<InetSocketAddress> remotes;
        private final ByteBuffer buffer = ByteBuffer.allocate(65_535);
        private final Selector selector;

        Sockets(List<InetSocketAddress> locals, List<InetSocketAddress> remotes) {
            this.remotes = remotes;
            try {
                selector = Selector.open();
            } catch (IOException e) {
                throw failed(e);
            }
            locals.forEach(this::listen);
        }

        private void listen(InetSocketAddress local) {
            try {
                DatagramChannel socket = DatagramChannel.open();
                sockets.add(socket);
                socket.bind(local).configureBlocking(false).register(selector, SelectionKey.OP_READ);
            } catch (IOException e) {
                close();
                throw new DeviceLostException("cannot listen on " + local.getHostString() + ":" + local.getPort() + ": "
                        + TextFiles.cause(e));
            }
        }

        @Override
        public void send(Frame frame) {
            if (frame.link() >= sockets.size()) {
                throw new UnsupportedException("needs link " + frame.link() + ", which the rig file lacks");
            }
            try {
                sockets.get(frame.link()).send(ByteBuffer.wrap(frame.data().toArray()), remotes.get(frame.link()));
            } catch (IOException e) {
                throw failed(e);
            }
        }

        @Override
        public List<Frame> receive(int timeoutMillis) {
            List<Frame> frames = new ArrayList<>();
            try {
                selector.select(Math.max(1, timeoutMillis));
                selector.selectedKeys().clear();
                for (int link = 0; link < sockets.size(); link++) {
                    // Any port will do, since firmware may send from another socket than it listens on.
                    if (sockets.get(link).receive(buffer.clear()) instanceof InetSocketAddress sender
                            && isFarEnd(sender, remotes.get(link))) {
                        frames.add(new Frame(link, Bytes.copyOf(buffer.array(), 0, buffer.position())));
                    }
                }
            } catch (IOException e) {
                throw failed(e);
            }
            return frames;
        }

        private static boolean isFarEnd(InetSocketAddress sender, InetSocketAddress remote) {
            return sender.getAddress().equals(remote.getAddress())
                    || (sender.getAddress().isLoopbackAddress()
                            && remote.getAddress().isLoopbackAddress());
        }

        private static DeviceLostException failed(IOException e) {
            return new DeviceLostException("a link's UDP socket failed: " + TextFiles.cause(e));
        }

        @Override
        public void close() {
            try {
                selector.close();
                for (DatagramChannel socket : sockets) {
                    socket.close();
                }
            } catch (IOException e) {
                throw failed(e);
            }
        }
    }
}
