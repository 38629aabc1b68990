package dev.meshcert.cli;

import dev.meshcert.device.Fields;
import dev.meshcert.rig.DeviceUris;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The choice of a device. */
final class DeviceOptions {
    @Option(
            names = "--device",
            paramLabel = "URI",
            description = "reference (the default), reference:FAULT, exec:COMMAND, serial:PATH, or udp://, tcp:// or"
                    + " rfc2217://HOST:PORT.")
    List<String> uris = new ArrayList<>();

    @Option(names = "--rig", paramLabel = "FILE", description = "A rig file, instead of --device; see 'meshcert init'.")
    List<Path> files = new ArrayList<>();

    @Mixin
    SettingOptions settings = new SettingOptions();

    boolean isGiven() {
        return !uris.isEmpty() || !files.isEmpty();
    }

    Rig rig() {
        if (uris.size() > 1 || files.size() > 1) {
            throw new UsageException("only 'meshcert run' takes several devices");
        }
        return rigs().get(0);
    }

    /** At least one. */
    List<Rig> rigs() {
        if (!uris.isEmpty() && !files.isEmpty()) {
            throw new UsageException("give --device or --rig, not both");
        }
        Fields chosen = settings.chosen();
        Stream<Rig> rigs = files.isEmpty()
                ? (uris.isEmpty() ? List.of("reference") : uris).stream().map(uri -> DeviceUris.rig(uri, chosen))
                : files.stream().map(file -> RigFile.read(file, chosen).rig());
        return rigs.map(this::withSettings).toList();
    }

    private Rig withSettings(Rig rig) {
        List<String> arguments = new ArrayList<>(isGiven() ? rig.arguments() : List.of());
        arguments.addAll(settings.arguments());
        return rig.withArguments(arguments);
    }
}
