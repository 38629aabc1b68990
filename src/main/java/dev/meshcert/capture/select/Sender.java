package dev.meshcert.capture.select;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.capture.decode.Datagram;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Whose frames one watcher sees: an IPv6 node, a UDP socket or a named device.
 *
 * @param episode 0 in a sniffer's capture
 */
public record Sender(int episode, long eui64, @Nullable String name) {
    private static final Pattern EUI64 = Pattern.compile("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){7}");

    /** A node is the same under any prefix, as it is in a nonce. */
    public static Sender node(int episode, Ipv6Address address) {
        return new Sender(episode, address.eui64(), null);
    }

    static Sender socket(Datagram datagram) {
        return new Sender(0, 0, datagram.sourceSocket());
    }

    /** Whether a user's text means this sender: its name, a socket's host or port, or any address of a node. */
    public boolean isCalled(String text) {
        if (name == null) {
            return isAddressOfNode(text);
        }
        String wanted = text.toLowerCase(Locale.ROOT);
        return name.equalsIgnoreCase(wanted)
                || name.startsWith(wanted + ":")
                || name.startsWith("[" + wanted + "]:")
                || name.endsWith(":" + wanted);
    }

    private boolean isAddressOfNode(String text) {
        // An EUI-64 with colons would also parse as an IPv6 address.
        if (EUI64.matcher(text).matches()) {
            return Long.parseUnsignedLong(text.replaceAll("[:-]", ""), 16) == eui64;
        }
        int zone = text.indexOf('%');
        try {
            return Ipv6Address.parse(zone < 0 ? text : text.substring(0, zone)).eui64() == eui64;
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    // Written out because a record's own are slow to start, and this is the key of every frame.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Sender that
                && episode == that.episode
                && eui64 == that.eui64
                && Objects.equals(name, that.name);
    }

    @Override
    public int hashCode() {
        return 31 * (Long.hashCode(eui64) + 31 * episode) + Objects.hashCode(name);
    }

    @Override
    public String toString() {
        return name != null ? name : Ipv6Address.linkLocal(eui64).toString();
    }
}
