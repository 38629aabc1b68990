package dev.meshcert.cli;

import dev.meshcert.device.Shutdown;
import dev.meshcert.fuzz.FuzzRun;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.report.ReportFolder;
import dev.meshcert.report.ResultsJson;
import dev.meshcert.report.ResultsReader;
import dev.meshcert.report.TerminalReport;
import dev.meshcert.report.UnfinishedReport;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "fuzz",
        description = "Sends damaged messages to the codecs or a device, and shrinks and saves what breaks them.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  meshcert fuzz --device serial:/dev/ttyUSB0 --tries 100000",
            "  meshcert fuzz --device reference:reads-past-last-tlv",
            "  meshcert fuzz --codecs --tries 1000000",
            "%nExits 0 for no finding, 1 for a finding, 2 for a wrong call, 3 if the device could not be fuzzed."
        })
final class FuzzCommand extends Subcommand {
    private static final String OWN_FOLDER = "fuzz";

    @Mixin
    ProtocolOptions protocols = new ProtocolOptions();

    @Mixin
    DeviceOptions device = new DeviceOptions();

    @Option(names = "--codecs", description = "Fuzzes only the codecs. Without a device: those and the reference.")
    boolean codecsOnly;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the fuzzer's choices. Default: 1.")
    @Nullable
    Long seed;

    @Option(
            names = "--tries",
            paramLabel = "N",
            description = "Messages for each codec and device. Default: 20000 for a codec, 10000 for a device on a"
                    + " stepped clock, 1000 on a real one.")
    @Nullable
    Long tries;

    @Mixin
    MinutesOption minutes = new MinutesOption();

    @Option(names = "--replay", paramLabel = "FILE", description = "Plays a saved finding again, and nothing else.")
    @Nullable
    Path replay;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where the reports and findings go. Default: reports/fuzz, or with --replay nowhere.")
    @Nullable
    Path out;

    @Override
    public Integer call() {
        checkOptions();
        Rig rig = device.rig();
        conceal(rig);
        Path folder = folder();
        boolean writes = replay == null || out != null;
        if (writes) {
            beginReport(folder, List.of());
        }
        Shutdown.waitForCommand();
        FuzzRun run = new FuzzRun(rig, Objects.requireNonNullElse(seed, 1L), triesWanted());
        if (replay != null) {
            run.replay(replay);
        } else {
            fuzz(run, rig);
        }
        FuzzRun.Output output = run.output(folder);
        new TerminalReport(out()).print(output.result());
        if (writes) {
            ReportFolder.write(output.result(), folder, output.files());
            say("report: " + folder.resolve(ReportFolder.PAGE));
        }
        return output.result().exitCode();
    }

    private OptionalLong triesWanted() {
        if (minutes.millis().isPresent()) {
            return OptionalLong.of(Long.MAX_VALUE);
        }
        return tries == null ? OptionalLong.empty() : OptionalLong.of(tries);
    }

    private int targets(List<Protocol> chosen, Rig rig) {
        int codecs = device.isGiven() ? 0 : FuzzRun.codecsOf(chosen) + (protocols.isGiven() ? 0 : 1);
        int devices = rig.connector().servesEveryProtocol() ? chosen.size() : 1;
        return codecs + (codecsOnly ? 0 : devices);
    }

    private void checkOptions() {
        if (tries != null && tries < 1) {
            throw new UsageException("--tries must be at least 1");
        }
        if (minutes.millis().isPresent() && (tries != null || replay != null)) {
            throw new UsageException("give --minutes without --tries and --replay");
        }
        if (codecsOnly && device.isGiven()) {
            throw new UsageException("give --codecs or a device, not both");
        }
        if (replay != null && (codecsOnly || tries != null || seed != null)) {
            throw new UsageException("--replay takes all from its file, so give none of --codecs, --tries and --seed");
        }
    }

    private void fuzz(FuzzRun run, Rig rig) {
        List<Protocol> chosen = protocols.chosenFor(rig);
        minutes.millis().ifPresent(millis -> run.limitEachTarget(millis / targets(chosen, rig)));
        if (!device.isGiven()) {
            run.fuzzCodecs(chosen);
            if (!protocols.isGiven()) {
                run.fuzzAgentLines();
            }
        }
        if (codecsOnly) {
            return;
        }
        if (rig.connector().servesEveryProtocol()) {
            chosen.forEach(protocol -> run.fuzzDevice(Optional.of(protocol)));
        } else {
            run.fuzzDevice(protocols.isGiven() ? Optional.of(chosen.get(0)) : Optional.empty());
        }
    }

    /** Steps aside into a folder of its own for as long as it would replace results that are not the fuzzer's. */
    private Path folder() {
        Path folder = Objects.requireNonNullElse(out, Path.of("reports", OWN_FOLDER));
        while (holdsOtherResults(folder)) {
            folder = folder.resolve(OWN_FOLDER);
        }
        return folder;
    }

    private static boolean holdsOtherResults(Path folder) {
        try {
            return Files.exists(folder.resolve(ResultsJson.FILE))
                    && !UnfinishedReport.isAt(folder, "fuzz")
                    && ResultsReader.read(folder).fuzz() == null;
        } catch (UsageException unreadable) {
            return true;
        }
    }
}
