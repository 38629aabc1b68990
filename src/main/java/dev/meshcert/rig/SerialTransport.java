package dev.meshcert.rig;

import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.rig.channel.ConsoleChannel;
import dev.meshcert.rig.channel.SerialLine;
import java.util.List;

/** An agent on a serial port. */
public record SerialTransport(SerialLine line) implements Transport {
    @Override
    public LineChannel open(long patience) {
        return ConsoleChannel.open(line, patience);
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
                }),
                new RigCheck("other readers", () -> {
                    line.requireSoleReader();
                    return "none that this user can see";
                }));
    }

    @Override
    public String advice() {
        return line.settings().advice();
    }
}
