package dev.meshcert.rig.bare.ipv6;

import static dev.meshcert.rig.bare.ipv6.Libc.C;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.WallClock;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Link-local addresses that are put on an interface for a while, through netlink. The kernel then answers neighbour
 * solicitations for them, so replies arrive. They are deprecated, which keeps other programs from choosing them, and
 * expire by themselves should this one be killed. Calls throw {@link LastErrorException}.
 */
final class BorrowedAddresses implements AutoCloseable {
    private static final int MOST = 512;
    private static final int LIFETIME_SECONDS = 3600;
    private static final long RENEW_MILLIS = 600_000;
    private static final int ANSWER_MILLIS = 1000;

    private static final int AF_NETLINK = 16;
    private static final int RTMGRP_IPV6_IFADDR = 0x100;
    private static final short NLMSG_ERROR = 2;
    private static final short RTM_NEWADDR = 20;
    private static final short RTM_DELADDR = 21;
    private static final int REQUEST_WITH_ACK = 0x5;
    private static final int NLM_F_REPLACE = 0x100;
    private static final int NLM_F_EXCL = 0x200;
    private static final int NLM_F_CREATE = 0x400;
    private static final byte IFA_F_NODAD = 0x02;
    private static final short IFA_ADDRESS = 1;
    private static final short IFA_CACHEINFO = 6;
    private static final int HEADER_SIZE = 16;
    private static final int ADDRESS_OFFSET = 28;
    private static final int REQUEST_SIZE = 64;

    private final int interfaceIndex;
    private final Map<Ipv6Address, Long> borrowedAt = new LinkedHashMap<>(16, 0.75f, true);

    BorrowedAddresses(int interfaceIndex) {
        this.interfaceIndex = interfaceIndex;
    }

    /** Returns once the address works. One that the interface has of its own is left alone. */
    synchronized void borrow(Ipv6Address address) {
        Long since = borrowedAt.get(address);
        if (since != null && WallClock.millis() - since < RENEW_MILLIS) {
            return;
        }
        int error = request(RTM_NEWADDR, NLM_F_CREATE | (since == null ? NLM_F_EXCL : NLM_F_REPLACE), address);
        if (error == 0) {
            borrowedAt.put(address, WallClock.millis());
        } else if (error != Libc.EEXIST) {
            throw new LastErrorException(error);
        }
        if (borrowedAt.size() > MOST) {
            giveBack(borrowedAt.keySet().iterator().next());
        }
    }

    private void giveBack(Ipv6Address address) {
        borrowedAt.remove(address);
        // It fails only where the address or the interface is gone already.
        var unused = request(RTM_DELADDR, 0, address);
    }

    /** Returns the kernel's error code, or 0. */
    private int request(short type, int flags, Ipv6Address address) {
        int socket = C.socket(AF_NETLINK, Libc.SOCK_DGRAM, 0);
        try {
            byte[] local = Libc.struct(12)
                    .putShort((short) AF_NETLINK)
                    .putInt(8, RTMGRP_IPV6_IFADDR)
                    .array();
            C.bind(socket, local, local.length);
            C.send(socket, message(type, flags, address), new NativeLong(REQUEST_SIZE), 0);
            return outcome(socket, address, type == RTM_NEWADDR);
        } finally {
            C.close(socket);
        }
    }

    /** An {@code nlmsghdr}, an {@code ifaddrmsg}, the address, and its preferred and valid lifetimes. */
    private byte[] message(short type, int flags, Ipv6Address address) {
        ByteBuffer message = ByteBuffer.allocate(REQUEST_SIZE).order(ByteOrder.nativeOrder());
        message.putInt(REQUEST_SIZE)
                .putShort(type)
                .putShort((short) (REQUEST_WITH_ACK | flags))
                .putLong(0);
        message.put(new byte[] {Libc.AF_INET6, 64, IFA_F_NODAD, 0}).putInt(interfaceIndex);
        message.putShort((short) 20).putShort(IFA_ADDRESS).put(address.bytes().toArray());
        message.putShort((short) 20).putShort(IFA_CACHEINFO).putInt(0).putInt(LIFETIME_SECONDS);
        return message.array();
    }

    // The kernel acknowledges a new address at once, but announces it only when it is in use.
    private static int outcome(int socket, Ipv6Address address, boolean awaitAnnouncement) {
        boolean acknowledged = false;
        boolean announced = !awaitAnnouncement;
        byte[] bytes = new byte[4096];
        ByteBuffer reply = ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
        while (!(acknowledged && announced) && Libc.firstReadable(ANSWER_MILLIS, socket) == 0) {
            C.recv(socket, bytes, new NativeLong(bytes.length), 0);
            short type = reply.getShort(4);
            if (type == NLMSG_ERROR && reply.getInt(HEADER_SIZE) != 0) {
                return -reply.getInt(HEADER_SIZE);
            }
            acknowledged |= type == NLMSG_ERROR;
            announced |= type == RTM_NEWADDR
                    && Bytes.copyOf(bytes, ADDRESS_OFFSET, ADDRESS_OFFSET + 16).equals(address.bytes());
        }
        return 0;
    }

    @Override
    public synchronized void close() {
        List.copyOf(borrowedAt.keySet()).forEach(this::giveBack);
    }
}
