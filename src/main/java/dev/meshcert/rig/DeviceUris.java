package dev.meshcert.rig;

import dev.meshcert.device.Fields;
import dev.meshcert.device.agent.AgentDevice;
import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.rig.channel.ProcessChannel;
import dev.meshcert.rig.channel.SerialChannel;
import dev.meshcert.rig.channel.UdpChannel;
import dev.meshcert.text.UsageException;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.function.Supplier;

/** Reads the value of {@code --device}. */
public final class DeviceUris {
    private DeviceUris() {}

    /** The settings choose the reference's readings; another device has its own. */
    public static Connector connector(String uri, Fields settings, Timeouts timeouts) {
        int colon = uri.indexOf(':');
        String scheme = (colon < 0 ? uri : uri.substring(0, colon)).strip().toLowerCase(Locale.ROOT);
        String rest = colon < 0 ? "" : uri.substring(colon + 1).strip();
        if (scheme.equals("reference")) {
            return new ReferenceConnector(rest, settings);
        }
        if (scheme.equals("exec") && !rest.isEmpty()) {
            return agent(() -> ProcessChannel.start(rest), timeouts);
        }
        if (scheme.equals("udp") && rest.startsWith("//")) {
            InetSocketAddress address = UdpChannel.address(rest.substring(2), 1);
            return agent(() -> UdpChannel.to(address), timeouts);
        }
        if (scheme.equals("serial") && !rest.isEmpty()) {
            return agent(() -> SerialChannel.open(rest, SerialChannel.DEFAULT_BAUD), timeouts);
        }
        throw new UsageException(
                "'" + uri + "' is not a device; use reference, exec:COMMAND, udp://HOST:PORT or serial:PATH");
    }

    private static Connector agent(Supplier<LineChannel> channel, Timeouts timeouts) {
        return wanted -> AgentDevice.over(channel.get(), timeouts);
    }
}
