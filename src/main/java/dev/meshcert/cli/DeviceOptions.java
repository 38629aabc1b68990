package dev.meshcert.cli;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.rig.DeviceUris;
import dev.meshcert.rig.Rig;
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
            description = "reference (the default), reference:FAULT, exec:COMMAND, udp://HOST:PORT or serial:PATH.")
    @Nullable
    String uri;

    @Mixin
    SettingOptions settings = new SettingOptions();

    Rig rig() {
        Fields chosen = settings.chosen();
        List<String> arguments = new ArrayList<>(uri == null ? List.of() : List.of("--device", uri));
        arguments.addAll(settings.arguments());
        String device = uri == null ? "reference" : uri;
        return Rig.of(device, arguments, DeviceUris.connector(device, chosen, Timeouts.DEFAULT))
                .withOverrides(Claims.NONE.withSettings(chosen));
    }
}
