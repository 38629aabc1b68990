package dev.meshcert.rig.channel;

import com.fazecast.jSerialComm.SerialPort;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.Shutdown;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Loads jSerialComm's native library from a folder of this process's own. Left to itself, jSerialComm unpacks it where
 * anyone may write, and loads and deletes whatever it finds there.
 */
final class SerialLibrary {
    /** The properties that name the two folders which jSerialComm uses. It reads them once, as its class is loaded. */
    private static final List<String> FOLDERS = List.of("java.io.tmpdir", "user.home");

    private static boolean loaded;

    private SerialLibrary() {}

    /** Throws a {@link DeviceLostException} that gives the cure. */
    static synchronized void load() {
        if (loaded) {
            return;
        }
        List<String> usual = FOLDERS.stream().map(System::getProperty).toList();
        Path own = usual.stream()
                .flatMap(parent -> privateFolder(parent).stream())
                .findFirst()
                .orElseThrow(() -> new DeviceLostException("the serial library cannot be unpacked: "
                        + String.join(" and ", usual) + " are noexec or read-only;"
                        + " name another folder, as with JAVA_OPTS=-Djava.io.tmpdir=FOLDER"));
        try {
            FOLDERS.forEach(property -> System.setProperty(property, own.toString()));
            // On Ctrl-C the library frees its ports, which must wait until the command has let go of them.
            SerialPort.addShutdownHook(new Thread(Shutdown::awaitCommand));
            loaded = true;
        } catch (LinkageError e) {
            throw new DeviceLostException("the serial library does not load on " + System.getProperty("os.name") + " "
                    + System.getProperty("os.arch") + "; offer the port with a terminal server, and use rfc2217://");
        } finally {
            for (int i = 0; i < FOLDERS.size(); i++) {
                System.setProperty(FOLDERS.get(i), usual.get(i));
            }
            delete(own.toFile());
        }
    }

    /** A new folder that only this user can enter, if programs can run there or the user supplies the library. */
    private static Optional<Path> privateFolder(String parent) {
        try {
            Path folder = Files.createTempDirectory(Path.of(parent), "meshcert-serial");
            File trial = new File(folder.toFile(), "trial");
            if ((trial.createNewFile() && trial.setExecutable(true) && trial.canExecute())
                    || System.getProperty("jSerialComm.library.path") != null) {
                return Optional.of(folder);
            }
            delete(folder.toFile());
            return Optional.empty();
        } catch (IOException | InvalidPathException unusable) {
            return Optional.empty();
        }
    }

    // Windows keeps a loaded library's file, which then stays behind.
    private static void delete(File file) {
        for (File inner : Objects.requireNonNullElse(file.listFiles(), new File[0])) {
            delete(inner);
        }
        var unused = file.delete();
    }
}
