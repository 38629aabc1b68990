package dev.meshcert.rig.bare.ipv6;

import static dev.meshcert.rig.bare.ipv6.Libc.C;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.LastErrorException;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;

/** One UDP port on one interface, for all of its addresses. Calls throw {@link LastErrorException}. */
final class Ipv6Socket implements AutoCloseable {
    private static final int SOL_SOCKET = 1;
    private static final int SO_BINDTODEVICE = 25;
    private static final int IPPROTO_IPV6 = 41;
    private static final int IPV6_MULTICAST_LOOP = 19;
    private static final int IPV6_JOIN_GROUP = 20;
    private static final int IPV6_V6ONLY = 26;
    private static final int IPV6_RECVPKTINFO = 49;
    private static final int IPV6_PKTINFO = 50;
    private static final int IPV6_RECVHOPLIMIT = 51;
    private static final int IPV6_HOPLIMIT = 52;
    private static final int IPV6_FREEBIND = 78;
    private static final int MSG_DONTWAIT = 0x40;
    private static final int EAGAIN = 11;

    private final int descriptor = C.socket(Libc.AF_INET6, Libc.SOCK_DGRAM, 0);
    private final int interfaceIndex;
    private final int port;

    Ipv6Socket(String interfaceName, int interfaceIndex, int port, List<Ipv6Address> groups) {
        this.interfaceIndex = interfaceIndex;
        this.port = port;
        try {
            set(SOL_SOCKET, SO_BINDTODEVICE, interfaceName.getBytes(UTF_8));
            for (int option : List.of(IPV6_V6ONLY, IPV6_RECVPKTINFO, IPV6_RECVHOPLIMIT, IPV6_FREEBIND)) {
                set(IPPROTO_IPV6, option, integer(1));
            }
            set(IPPROTO_IPV6, IPV6_MULTICAST_LOOP, integer(0));
            C.bind(descriptor, socketAddress(new Ipv6Address(0, 0), port), MessageHeader.NAME_SIZE);
            groups.forEach(group -> set(IPPROTO_IPV6, IPV6_JOIN_GROUP, onInterface(group)));
        } catch (LastErrorException e) {
            close();
            throw e;
        }
    }

    int descriptor() {
        return descriptor;
    }

    void send(Envelope envelope, Bytes data) {
        byte[] to = socketAddress(envelope.destination(), envelope.destinationPort());
        try (MessageHeader message = MessageHeader.toSend(to, data.toArray())) {
            message.addOption(IPV6_PKTINFO, onInterface(envelope.source()));
            message.addOption(IPV6_HOPLIMIT, integer(envelope.hopLimit()));
            C.sendmsg(descriptor, message.pointer(), MSG_DONTWAIT);
        }
    }

    /** Does not wait. A socket cannot tell whether the link layer secured a frame, so none says so. */
    Optional<Frame> receive() {
        try (MessageHeader message = MessageHeader.toReceive()) {
            int length = C.recvmsg(descriptor, message.pointer(), MSG_DONTWAIT).intValue();
            byte[] from = message.name();
            Envelope envelope = new Envelope(
                    Ipv6Address.of(Bytes.copyOf(from, 8, 24)),
                    Ipv6Address.of(Bytes.copyOf(
                            message.option(IPV6_PKTINFO).orElseThrow().array(), 0, 16)),
                    message.option(IPV6_HOPLIMIT).orElseThrow().getInt(),
                    ByteBuffer.wrap(from).getChar(2),
                    port,
                    false);
            return Optional.of(new Frame(0, Bytes.copyOf(message.data(length)), envelope));
        } catch (LastErrorException e) {
            // A datagram that was announced is dropped if its checksum turns out wrong.
            if (e.getErrorCode() == EAGAIN) {
                return Optional.empty();
            }
            throw e;
        }
    }

    private void set(int level, int option, byte[] value) {
        C.setsockopt(descriptor, level, option, value, value.length);
    }

    /** A {@code sockaddr_in6}. */
    private byte[] socketAddress(Ipv6Address address, int atPort) {
        return Libc.struct(MessageHeader.NAME_SIZE)
                .putShort((short) Libc.AF_INET6)
                .order(ByteOrder.BIG_ENDIAN)
                .putShort((short) atPort)
                .putInt(0)
                .put(onInterface(address))
                .array();
    }

    /** An {@code in6_pktinfo}, which is also an {@code ipv6_mreq} and the end of a {@code sockaddr_in6}. */
    private byte[] onInterface(Ipv6Address address) {
        return Libc.struct(20)
                .put(address.bytes().toArray())
                .putInt(interfaceIndex)
                .array();
    }

    private static byte[] integer(int value) {
        return Libc.struct(4).putInt(value).array();
    }

    @Override
    public void close() {
        C.close(descriptor);
    }
}
