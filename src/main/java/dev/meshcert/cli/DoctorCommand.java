package dev.meshcert.cli;

import dev.meshcert.device.Shutdown;
import dev.meshcert.doctor.CheckResult;
import dev.meshcert.doctor.Doctor;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.ShellWords;
import dev.meshcert.text.UsageException;
import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "doctor",
        description = "Checks a rig step by step, and says what to fix. It resets the device.",
        footerHeading = "%nExample:%n",
        footer = "  meshcert doctor --rig rig.toml")
final class DoctorCommand extends Subcommand {
    @Mixin
    DeviceOptions device = new DeviceOptions();

    @Option(names = "--protocol", paramLabel = "NAME", description = "The protocol that the device should speak.")
    @Nullable
    String protocol;

    @Override
    public Integer call() {
        if (!device.isGiven()) {
            if (!Files.exists(InitCommand.DEFAULT_FILE)) {
                throw new UsageException("give --rig or --device, or write rig.toml with 'meshcert init'");
            }
            device.files = List.of(InitCommand.DEFAULT_FILE);
        }
        Rig rig = device.rig();
        conceal(rig);
        Shutdown.waitForCommand();
        say("Checking " + rig.description());
        if (!Doctor.examine(rig, Optional.ofNullable(protocol).map(Protocols::named), this::show)) {
            return Main.INCOMPLETE;
        }
        say("The rig is ready: meshcert run " + ShellWords.join(rig.arguments()));
        return 0;
    }

    private void show(CheckResult result) {
        String grade = result.grade().name();
        say(String.format(
                "  %-5s %-14s %s",
                result.grade() == CheckResult.Grade.FAIL ? grade : grade.toLowerCase(Locale.ROOT),
                result.step(),
                result.text()));
    }
}
