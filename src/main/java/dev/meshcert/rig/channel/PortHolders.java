package dev.meshcert.rig.channel;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Finds the other programs that have a port open. Only Linux tells, and only of the user's own. */
final class PortHolders {
    private PortHolders() {}

    static Optional<String> of(String path) {
        Path port;
        try {
            port = Path.of(path).toRealPath();
        } catch (IOException e) {
            return Optional.empty();
        }
        return ProcessHandle.allProcesses()
                .filter(process -> !process.equals(ProcessHandle.current()) && holds(process, port))
                .map(process -> new File(process.info().command().orElse("a program")).getName() + " (process "
                        + process.pid() + ")")
                .reduce((first, second) -> first + " and " + second);
    }

    private static boolean holds(ProcessHandle process, Path port) {
        File[] descriptors = new File("/proc/" + process.pid() + "/fd").listFiles();
        return descriptors != null && Arrays.stream(descriptors).anyMatch(link -> leadsTo(link, port));
    }

    private static boolean leadsTo(File link, Path port) {
        try {
            return Files.readSymbolicLink(link.toPath()).equals(port);
        } catch (IOException e) {
            return false;
        }
    }
}
