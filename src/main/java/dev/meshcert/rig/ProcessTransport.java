package dev.meshcert.rig;

import dev.meshcert.device.agent.LineChannel;
import dev.meshcert.rig.channel.ProcessChannel;
import java.nio.file.Path;

/** An agent on the standard streams of a command, which runs in a folder. */
public record ProcessTransport(String command, Path folder) implements Transport {
    @Override
    public LineChannel open(long patience) {
        return ProcessChannel.start(command, folder);
    }

    @Override
    public String advice() {
        return "Run the command yourself and type '>MC 1 hello *--------'. It must answer, and flush each line.";
    }

    @Override
    public boolean opensCopies() {
        return true;
    }
}
