package dev.meshcert.cli;

import dev.meshcert.capture.write.EarlierCapture;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Shutdown;
import dev.meshcert.interop.InteropCatalog;
import dev.meshcert.interop.InteropOptions;
import dev.meshcert.interop.InteropRunner;
import dev.meshcert.report.ReportFolder;
import dev.meshcert.report.TerminalReport;
import dev.meshcert.rig.DeviceUris;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.file.RigFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "interop",
        description = "Tests every pair of devices in mixed meshes, and writes the matrix.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  meshcert interop --device serial:/dev/ttyUSB0 --device serial:/dev/ttyUSB1",
            "  meshcert interop --rig ours.toml --rig theirs.toml --requirement amp-mesh-5",
            "%nExits 0 if no pair fails, 1 if one does, 2 for a wrong call, 3 if incomplete."
        })
final class InteropCommand extends Subcommand {
    @Mixin
    ProtocolOptions protocols = new ProtocolOptions();

    @Mixin
    RequirementOptions requirements = new RequirementOptions();

    @Option(
            names = "--device",
            paramLabel = "URI",
            description = "A device, as for 'run'. May be repeated. The reference always takes part.")
    List<String> uris = new ArrayList<>();

    @Option(names = "--rig", paramLabel = "FILE", description = "A device's rig file. May be repeated.")
    List<Path> files = new ArrayList<>();

    @Mixin
    SettingOptions settings = new SettingOptions();

    @Option(names = "--no-diagonal", description = "Never starts a second instance of a device to meet the first.")
    boolean noDiagonal;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the links and the suite's choices. Default: 1.")
    long seed = 1;

    @Mixin
    StrictOption strict = new StrictOption();

    @Mixin
    OutOption output = new OutOption();

    @Override
    public Integer call() {
        Path folder = output.folder;
        List<Rig> rigs = rigs();
        conceal(rigs);
        Selection selection = Selection.of(InteropCatalog.of(protocols.chosen()), requirements.selectors());
        InteropOptions options = new InteropOptions(seed, strict.on, settings.chosen(), !noDiagonal, otherArguments());
        beginReport(folder, List.of());
        Shutdown.waitForCommand();
        InteropRunner.ResultWithCaptures found = InteropRunner.run(rigs, selection, options, this::say);
        new TerminalReport(out()).print(found.result());
        ReportFolder.write(found.result(), folder, found.captures(), EarlierCapture.in(folder, List.of()));
        say("report: " + folder.resolve(ReportFolder.PAGE));
        return found.result().verdict().exitCode();
    }

    /** {@code --set} is for the reference: were it to override every device, no two could differ. */
    private List<Rig> rigs() {
        List<Rig> rigs = new ArrayList<>();
        uris.stream()
                .map(uri -> DeviceUris.rig(uri, settings.chosen()).withOverrides(Claims.NONE))
                .filter(rig -> !rig.connector().servesEveryProtocol())
                .forEach(rigs::add);
        files.forEach(file -> rigs.add(RigFile.read(file, Fields.NONE).rig()));
        return rigs;
    }

    private List<String> otherArguments() {
        List<String> arguments = new ArrayList<>(settings.arguments());
        arguments.addAll(strict.arguments());
        if (noDiagonal) {
            arguments.add("--no-diagonal");
        }
        return arguments;
    }
}
