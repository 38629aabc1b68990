package dev.meshcert.rig.channel;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the other programs that have a port open for reading. Only Linux tells, and only of the user's own. */
final class PortReaders {
    private static final Pattern WRITE_ONLY = Pattern.compile("(?m)^flags:\\s*\\d*[15]$");

    private PortReaders() {}

    static Optional<String> of(String path) {
        Path port;
        try {
            port = Path.of(path).toRealPath();
        } catch (IOException | InvalidPathException e) {
            return Optional.empty();
        }
        // A script that holds the port open, to keep DTR up, waits for this process and reads nothing.
        List<ProcessHandle> own = Stream.iterate(
                        Optional.of(ProcessHandle.current()),
                        Optional::isPresent,
                        process -> process.flatMap(ProcessHandle::parent))
                .flatMap(Optional::stream)
                .toList();
        return ProcessHandle.allProcesses()
                .filter(process -> !own.contains(process) && reads(process, port))
                .map(process -> new File(process.info().command().orElse("a program")).getName() + " (process "
                        + process.pid() + ")")
                .reduce((first, second) -> first + " and " + second);
    }

    private static boolean reads(ProcessHandle process, Path port) {
        File[] descriptors = new File("/proc/" + process.pid() + "/fd").listFiles();
        boolean reads = false;
        for (File descriptor : descriptors == null ? new File[0] : descriptors) {
            try {
                Path target = Files.readSymbolicLink(descriptor.toPath());
                if (target.equals(port)) {
                    reads |= !WRITE_ONLY.matcher(details(process, descriptor)).find();
                } else if (target.endsWith("ptmx")
                        && details(process, descriptor).contains("tty-index:\t" + port.getFileName() + "\n")) {
                    // It provides this pseudo-terminal, as socat does, and holds the other end only to keep it alive.
                    return false;
                }
            } catch (IOException closedMeanwhile) {
                // It reads no more.
            }
        }
        return reads;
    }

    private static String details(ProcessHandle process, File descriptor) throws IOException {
        return Files.readString(Path.of("/proc/" + process.pid(), "fdinfo", descriptor.getName()), ISO_8859_1);
    }
}
