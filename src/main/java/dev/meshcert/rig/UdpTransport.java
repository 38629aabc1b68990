package dev.meshcert.rig;

import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.rig.channel.UdpChannel;
import java.net.InetSocketAddress;

/** An agent on a UDP port. */
public record UdpTransport(InetSocketAddress address) implements Transport {
    @Override
    public LineChannel open(long patience) {
        return UdpChannel.to(address);
    }

    @Override
    public String advice() {
        return "Check that the device runs, that no firewall is in the way, and that the agent replies from the"
                + " address and port that it was asked on.";
    }
}
