package dev.meshcert.rig;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.rig.channel.Pacing;
import dev.meshcert.rig.channel.PortSettings;
import dev.meshcert.rig.channel.SerialLine;
import dev.meshcert.rig.channel.TcpConsole;
import dev.meshcert.rig.channel.UdpChannel;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Reads the value of {@code --device}. */
public final class DeviceUris {
    private DeviceUris() {}

    /** The rig that a URI names, with readings that the user chose. */
    public static Rig rig(String uri, Fields settings) {
        return Rig.of(uri, List.of("--device", uri), connector(uri, settings, Timeouts.DEFAULT))
                .withOverrides(Claims.NONE.withSettings(settings));
    }

    /** The settings choose the reference's readings; another device has its own. */
    public static Connector connector(String uri, Fields settings, Timeouts timeouts) {
        int colon = uri.indexOf(':');
        String scheme = (colon < 0 ? uri : uri.substring(0, colon)).strip().toLowerCase(Locale.ROOT);
        String rest = colon < 0 ? "" : uri.substring(colon + 1).strip();
        if (scheme.equals("reference")) {
            return new ReferenceConnector(rest, settings);
        }
        Transport transport;
        if (scheme.equals("exec") && !rest.isEmpty()) {
            transport = new ProcessTransport(rest, Path.of(""));
        } else if (scheme.equals("udp") && rest.startsWith("//")) {
            transport = new UdpTransport(UdpChannel.address(rest.substring(2), 1));
        } else if ((scheme.equals("tcp") || scheme.equals("rfc2217")) && rest.startsWith("//")) {
            Optional<PortSettings> port =
                    scheme.equals("tcp") ? Optional.empty() : Optional.of(PortSettings.at(SerialLine.DEFAULT_BAUD));
            transport = new TcpTransport(new TcpConsole(UdpChannel.address(rest.substring(2), 1), port, Pacing.NONE));
        } else if (scheme.equals("serial") && !rest.isEmpty()) {
            transport = new SerialTransport(SerialLine.at(rest, SerialLine.DEFAULT_BAUD));
        } else {
            throw new UsageException("'" + uri + "' is not a device; use reference, exec:COMMAND, udp://HOST:PORT,"
                    + " tcp://HOST:PORT, rfc2217://HOST:PORT or serial:PATH"
                    + (scheme.endsWith(".toml") ? ", or give a rig file with --rig" : ""));
        }
        return new AgentConnector(transport, Optional.empty(), timeouts);
    }
}
