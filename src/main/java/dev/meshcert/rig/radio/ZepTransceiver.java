package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.lowpan.MacHeader;
import dev.meshcert.lowpan.Zep;
import dev.meshcert.text.TextFiles;
import io.cucumber.plugin.event.Result;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** A radio that is a UDP socket. Acknowledgements are frames like any other, and the receiving thread reads them. */
final class ZepTransceiver implements Transceiver {
    /** Far longer than on the air, since a host has to make the acknowledgement. */
    private static final long ACK_MILLIS = 25;

    private static final int LONGEST_PACKET = 512;

    private final DatagramSocket socket;
    private final InetSocketAddress remote;
    private final int version;
    private final int channel;
    private final double loss;
    private final AtomicLong sequence = new AtomicLong();
    private final BlockingQueue<Bytes> acknowledgements = new ArrayBlockingQueue<>(64);

    ZepTransceiver(InetSocketAddress local, InetSocketAddress remote, int version, int channel, double loss) {
        this.remote = remote;
        this.version = version;
        this.channel = channel;
        this.loss = loss;
        try {
            socket = new DatagramSocket(local);
        } catch (SocketException e) {
            throw new DeviceLostException(
                    "cannot listen on " + local.getHostString() + ":" + local.getPort() + ": " + TextFiles.cause(e));
        }
    }

    @Override
    public Result transmit(Bytes frame) {
        acknowledgements.clear();
        send(frame);
        if (!MacHeader.asksForAck(frame)) {
            return Result.SENT;
        }
        long giveUpAt = now() + ACK_MILLIS;
        try {
            while (true) {
                Bytes heard = acknowledgements.poll(giveUpAt - now(), TimeUnit.MILLISECONDS);
                if (heard == null) {
                    return Result.NOT_ACKNOWLEDGED;
                }
                if (MacHeader.acknowledges(heard, frame)) {
                    return Result.SENT;
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DeviceLostException("the run was interrupted");
        }
    }

    @Override
    public void acknowledge(int number) {
        send(MacHeader.acknowledgement(number));
    }

    private void send(Bytes frame) {
        byte[] packet = Zep.carrying(frame, version, channel, socket.getLocalPort(), sequence.incrementAndGet())
                .encode()
                .toArray();
        try {
            if (!drops()) {
                socket.send(new DatagramPacket(packet, packet.length, remote));
            }
        } catch (IOException e) {
            throw failed(e);
        }
    }

    @Override
    public List<Bytes> receive(int timeoutMillis) {
        DatagramPacket packet = new DatagramPacket(new byte[LONGEST_PACKET], LONGEST_PACKET);
        try {
            socket.setSoTimeout(Math.max(1, timeoutMillis));
            socket.receive(packet);
            Zep zep = isFarEnd(packet.getAddress()) && !drops()
                    ? Zep.decode(Bytes.copyOf(packet.getData(), 0, packet.getLength()))
                    : null;
            // Some senders leave the channel at 0.
            Bytes frame = zep != null && (zep.channel() == channel || zep.channel() == 0) ? zep.intactFrame() : null;
            if (frame != null && MacHeader.isAcknowledgement(frame)) {
                var unused = acknowledgements.offer(frame);
                return List.of();
            }
            return frame == null ? List.of() : List.of(frame);
        } catch (SocketTimeoutException | MalformedException e) {
            return List.of();
        } catch (IOException e) {
            throw failed(e);
        }
    }

    private boolean drops() {
        return ThreadLocalRandom.current().nextDouble() < loss;
    }

    // Any port will do, since a device may send from another socket than it listens on.
    private boolean isFarEnd(InetAddress sender) {
        return sender.equals(remote.getAddress())
                || (sender.isLoopbackAddress() && remote.getAddress().isLoopbackAddress());
    }

    private static DeviceLostException failed(IOException e) {
        return DeviceLostException.byRigFailure("the ZEP socket failed: " + TextFiles.cause(e));
    }

    @Override
    public void close() {
        socket.close();
    }
}
