package dev.meshcert.rig.bare.ipv6;

import static dev.meshcert.rig.bare.ipv6.Libc.C;

import com.sun.jna.LastErrorException;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.rig.bare.Medium;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** One end of an IPv6 link. The suite's end speaks for any number of neighbours, each from its own address. */
final class Ipv6Medium implements Medium {
    private static final int EADDRINUSE = 98;
    private static final int ENETUNREACH = 101;

    private final Ipv6Link link;
    private final boolean isDevice;
    private final int interfaceIndex;
    private final BorrowedAddresses addresses;
    private final Map<Integer, Ipv6Socket> sockets = new ConcurrentHashMap<>();

    Ipv6Medium(Ipv6Link link, boolean isDevice) {
        this.link = link;
        this.isDevice = isDevice;
        this.interfaceIndex = C.if_nametoindex(link.interfaceName());
        this.addresses = new BorrowedAddresses(interfaceIndex);
        if (interfaceIndex == 0) {
            throw new DeviceLostException(
                    "there is no network interface " + link.interfaceName() + "; 'ip link' lists them");
        }
        try {
            socketAt(link.port());
            // The suite finds out now, and not in every scenario, if it may not add addresses.
            addresses.borrow(
                    isDevice
                            ? link.device()
                            : new Ipv6Address(
                                    link.device().prefix(), ~link.device().interfaceId()));
        } catch (LastErrorException e) {
            close();
            throw failed(e);
        }
    }

    private Ipv6Socket socketAt(int port) {
        return sockets.computeIfAbsent(
                port, key -> new Ipv6Socket(link.interfaceName(), interfaceIndex, port, link.groups()));
    }

    @Override
    public void send(Frame frame) {
        Envelope envelope = frame.envelope();
        if (envelope == null) {
            throw new UnsupportedException("needs a frame without IPv6 addresses, which this rig cannot send");
        }
        if (!isDevice) {
            requireDeliverable(envelope);
        }
        try {
            if (envelope.source().isLinkLocalUnicast() && envelope.source().equals(link.device()) == isDevice) {
                addresses.borrow(envelope.source());
            }
            socketAt(envelope.sourcePort()).send(envelope, frame.data());
        } catch (LastErrorException e) {
            if (e.getErrorCode() == ENETUNREACH && !envelope.destination().isMulticast() && isDevice) {
                throw new UnsupportedException("there is no route to " + envelope.destination());
            }
            throw failed(e);
        }
    }

    // A frame that never reaches the device would pass for one that it rightly ignored.
    private void requireDeliverable(Envelope envelope) {
        if (envelope.linkSecured()) {
            throw new UnsupportedException("needs link-layer security, which a bare rig cannot apply");
        }
        Ipv6Address to = envelope.destination();
        if (to.isMulticast() ? envelope.hopLimit() == 0 : !to.equals(link.device())) {
            throw new UnsupportedException("needs a frame that IPv6 would not deliver to the device, for " + to);
        }
    }

    @Override
    public List<Frame> receive(int timeoutMillis) {
        List<Ipv6Socket> open = List.copyOf(sockets.values());
        try {
            int ready = Libc.firstReadable(
                    timeoutMillis,
                    open.stream().mapToInt(Ipv6Socket::descriptor).toArray());
            return ready < 0
                    ? List.of()
                    : open.get(ready).receive().filter(this::concernsThisEnd).stream()
                            .toList();
        } catch (LastErrorException e) {
            throw failed(e);
        }
    }

    // The device is not to be blamed for what other nodes on the link send.
    private boolean concernsThisEnd(Frame frame) {
        Envelope envelope = frame.envelope();
        return isDevice
                || (envelope != null
                        && (envelope.source().equals(link.device())
                                || !envelope.source().isLinkLocalUnicast()));
    }

    private DeviceLostException failed(LastErrorException e) {
        String name = link.interfaceName();
        return new DeviceLostException(
                switch (e.getErrorCode()) {
                    case Libc.EPERM ->
                        "no permission to add addresses to " + name + "; run as root or with CAP_NET_ADMIN";
                    case EADDRINUSE -> "another program uses UDP port " + link.port() + " on " + name;
                    default ->
                        "IPv6 on " + name + " failed (" + C.strerror(e.getErrorCode())
                                + "); check that the interface is up and has IPv6 enabled";
                });
    }

    @Override
    public void close() {
        sockets.values().forEach(Ipv6Socket::close);
        sockets.clear();
        addresses.close();
    }
}
