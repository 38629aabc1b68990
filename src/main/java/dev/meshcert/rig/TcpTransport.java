package dev.meshcert.rig;

import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.rig.channel.ConsoleChannel;
import dev.meshcert.rig.channel.PortSettings;
import dev.meshcert.rig.channel.TcpConsole;

/** An agent on a TCP port, raw or behind RFC 2217. */
public record TcpTransport(TcpConsole console) implements Transport {
    @Override
    public LineChannel open(long patience) {
        return ConsoleChannel.open(console, patience);
    }

    @Override
    public String advice() {
        return "Check that " + console.name() + " is the device's console, and that no other client has it. "
                + console.remotePort()
                        .map(PortSettings::advice)
                        .orElse("Check the rate of any serial port behind it; rfc2217:// sets that.");
    }
}
