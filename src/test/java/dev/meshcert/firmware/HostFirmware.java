package dev.meshcert.firmware;

import dev.meshcert.testing.Tools;
import dev.meshcert.text.ShellWords;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** The AMP node of rigs/firmware, built for this machine once per JVM. Without gcc, the calling test is skipped. */
public final class HostFirmware {
    /** Where the image listens. */
    public static final int CONTAINER_PORT = 4700;

    /** Begins the line that the program logs once it takes datagrams. */
    public static final String LISTENING = "amp-node: listening on udp://";

    static final Path OUTPUT = Path.of("target", "test-firmware").toAbsolutePath();

    private static boolean built;

    private HostFirmware() {}

    /** The static program. With no arguments it has a stepped clock and uses its standard streams. */
    public static synchronized Path program() {
        Tools.require("gcc");
        if (!built) {
            Make.run(Make.FIRMWARE, OUTPUT, "host");
            built = true;
        }
        return OUTPUT.resolve("amp-node");
    }

    /** A Dockerfile {@code FROM scratch}, in a folder that holds the program. */
    public static Path dockerfile() {
        return program().resolveSibling("Dockerfile");
    }

    /** What {@code --device} takes to start the program. */
    public static String execUri() {
        return execUri(program());
    }

    static String execUri(Path program) {
        return "exec:" + ShellWords.join(List.of(program.toString()));
    }

    /** Starts it on a free loopback port, with the clock {@code stepped} or {@code real}. */
    public static RunningFirmware onUdp(String clock) {
        return RunningFirmware.start(
                List.of(program().toString(), "--udp", "127.0.0.1:0", "--clock", clock),
                "udp://",
                Pattern.compile(LISTENING + "(\\S+)"));
    }
}
