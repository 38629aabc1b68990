package dev.meshcert.rig.channel;

import dev.meshcert.device.agent.Line;
import java.util.function.Consumer;

/** Cuts a stream of bytes into lines, one byte to a character. An endless line comes out in pieces. */
public final class LineSplitter {
    private final StringBuilder line = new StringBuilder();
    private final Consumer<String> lines;

    public LineSplitter(Consumer<String> lines) {
        this.lines = lines;
    }

    public void feed(byte[] bytes, int length) {
        for (int i = 0; i < length; i++) {
            if (bytes[i] == '\n' || bytes[i] == '\r') {
                flush();
            } else if (line.append((char) (bytes[i] & 0xff)).length() >= Line.MAX_LENGTH) {
                flush();
            }
        }
    }

    public void flush() {
        if (!line.isEmpty()) {
            lines.accept(line.toString());
            line.setLength(0);
        }
    }
}
