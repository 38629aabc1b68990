package dev.meshcert.cli;

import dev.meshcert.device.Fields;
import dev.meshcert.rig.DeviceUris;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The choice of a device. */
final class DeviceOptions {
    @Option(
            names = "--device",
            paramLabel = "URI",
            description = "reference (the default), reference:FAULT, exec:COMMAND, serial:PATH, or udp://, tcp:// or"
                    + " rfc2217://HOST:PORT.")
    @Nullable
    String uri;

    @Option(names = "--rig", paramLabel = "FILE", description = "A rig file, instead of --device; see 'meshcert init'.")
    @Nullable
    Path file;

    @Mixin
    SettingOptions settings = new SettingOptions();

    boolean isGiven() {
        return uri != null || file != null;
    }

    Rig rig() {
        if (uri != null && file != null) {
            throw new UsageException("give --device or --rig, not both");
        }
        Fields chosen = settings.chosen();
        Rig rig = file != null
                ? RigFile.read(file, chosen).rig()
                : DeviceUris.rig(uri == null ? "reference" : uri, chosen);
        List<String> arguments = new ArrayList<>(isGiven() ? rig.arguments() : List.of());
        arguments.addAll(settings.arguments());
        return rig.withArguments(arguments);
    }
}
