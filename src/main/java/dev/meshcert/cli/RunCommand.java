package dev.meshcert.cli;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Shutdown;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.report.ReportFolder;
import dev.meshcert.report.TerminalReport;
import dev.meshcert.results.RunResult;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.text.Durations;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "run", description = "Tests a device and writes the reports.")
final class RunCommand extends Subcommand {
    @Mixin
    ProtocolOptions protocols = new ProtocolOptions();

    @Option(
            names = "--requirement",
            paramLabel = "ID",
            split = ",",
            description = "An id, or a section such as MLE-8. May be repeated.")
    List<String> requirements = new ArrayList<>();

    @Mixin
    DeviceOptions device = new DeviceOptions();

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the suite's random choices. Default: 1.")
    long seed = 1;

    @Option(names = "--strict", description = "Counts a broken SHOULD as a failure.")
    boolean strict;

    @Option(names = "--out", paramLabel = "DIR", description = "Where the reports go. Default: reports.")
    Path folder = Path.of("reports");

    @Override
    public Integer call() {
        Rig rig = device.rig();
        List<Protocol> chosen = protocols.chosen();
        if (protocols.isGiven() && chosen.size() > 1 && !rig.connector().servesEveryProtocol()) {
            throw new UsageException("a device speaks one protocol, so give --protocol once");
        }
        Selection selection = Selection.of(chosen.stream().map(Catalog::of).toList(), requirements);
        Shutdown.waitForCommand();
        RunResult result = Runner.run(rig, selection, RunOptions.of(seed, strict), new RunListener() {
            @Override
            public void planned(Protocol protocol, List<Scenario> scenarios, Map<Scenario, Long> expectedMillis) {
                if (!expectedMillis.isEmpty()) {
                    long seconds = 1
                            + expectedMillis.values().stream()
                                            .mapToLong(Long::longValue)
                                            .sum()
                                    / 1000;
                    say(protocol.title() + ": " + scenarios.size() + " scenarios in real time, about "
                            + Durations.format(1000 * seconds));
                }
            }
        });
        new TerminalReport(out()).print(result);
        ReportFolder.write(result, folder);
        return result.verdict().exitCode();
    }
}
