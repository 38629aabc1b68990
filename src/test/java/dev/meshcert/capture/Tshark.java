package dev.meshcert.capture;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs tshark as a user would: with the dissectors, and with the configuration folder beside the capture. */
final class Tshark {
    private static final String NOBODY = "65534";

    private Tshark() {}

    /** The capture must be in a temporary folder, which is opened for anyone to read. */
    static List<String> lines(Path capture, String... arguments) throws IOException {
        Path folder = capture.resolveSibling(".");
        List<String> command = new ArrayList<>();
        // Many builds of Wireshark refuse to run Lua as root.
        if ("root".equals(System.getProperty("user.name"))) {
            command.addAll(List.of(Tools.require("setpriv").toString(), "--reuid", NOBODY, "--regid", NOBODY));
            command.add("--clear-groups");
        }
        command.addAll(List.of(Tools.require("tshark").toString(), "-n", "-r", capture.toString()));
        for (String script : List.of("amp.lua", "umesh.lua", "meshcert.lua")) {
            Files.copy(
                    Path.of("rigs", "wireshark", script), folder.resolve(script), StandardCopyOption.REPLACE_EXISTING);
            command.addAll(List.of("-X", "lua_script:" + folder.resolve(script)));
        }
        command.addAll(List.of(arguments));
        Path configuration = Files.createDirectories(folder.resolve("wireshark"));
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwxr-xr-x"));
            }
        }
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectOutput(folder.resolve("out.txt").toFile())
                .redirectError(folder.resolve("err.txt").toFile());
        builder.environment().put("HOME", folder.toString());
        builder.environment().put("WIRESHARK_CONFIG_DIR", configuration.toString());
        Process process =
                builder.start().onExit().orTimeout(2, TimeUnit.MINUTES).join();
        assertThat(Files.readString(folder.resolve("err.txt"))).isEmpty();
        assertThat(process.exitValue()).isZero();
        return Files.readAllLines(folder.resolve("out.txt"));
    }
}
