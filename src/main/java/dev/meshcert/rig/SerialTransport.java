package dev.meshcert.rig;

import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.rig.channel.SerialChannel;
import dev.meshcert.rig.channel.SerialLine;
import java.util.List;

/** An agent on a serial port. */
public record SerialTransport(SerialLine line) implements Transport {
    @Override
    public LineChannel open(long patience) {
        return SerialChannel.open(line, patience);
    }

    @Override
    public List<RigCheck> checks() {
        return List.of(
                new RigCheck("port", () -> {
                    line.requirePresent();
                    return line.path() + " is there";
                }),
                new RigCheck("permissions", () -> {
                    line.open().closePort();
                    return "it opens at " + line.baud() + " baud";
                }));
    }

    @Override
    public String advice() {
        return "Check the baud rate (" + line.baud() + ", 8N1), that TX and RX are crossed, and that the firmware has"
                + " the agent. If DTR or RTS holds the board in reset, set dtr and rts to false in a rig file."
                + line.holders()
                        .map(names -> " The port is also open in " + names + ".")
                        .orElse("");
    }
}
