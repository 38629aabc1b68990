package dev.meshcert.capture;

import dev.meshcert.capture.file.BrokenFileException;
import dev.meshcert.capture.file.Packet;
import dev.meshcert.capture.file.PacketReader;
import dev.meshcert.capture.net.Omissions;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.catalog.Version;
import dev.meshcert.device.WallClock;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdicts;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Judges one capture file by one protocol's every-frame rules. */
public final class CaptureCheck {
    private final Path file;
    private final Protocol protocol;
    private final CheckOptions options;
    private final Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    private final long began = WallClock.millis();
    private final List<String> troubles = new ArrayList<>();
    private String cutOff = "";

    private CaptureCheck(Path file, Protocol protocol, CheckOptions options) {
        this.file = file;
        this.protocol = protocol;
        this.options = options;
    }

    /** Throws {@link UsageException} for a file that cannot be opened or is no capture. */
    public static RunResult run(Path file, Protocol protocol, CheckOptions options) {
        return new CaptureCheck(file, protocol, options).run();
    }

    private RunResult run() {
        Omissions omissions = new Omissions();
        Flows flows = new Flows(options.ports());
        Finder finder = new Finder(protocol, options, flows, omissions);
        Judge judge = new Judge();
        Sifter sifter = new Sifter(options, flows, omissions, judge);
        try (InputStream in = Files.newInputStream(file);
                Conveyor conveyor = new Conveyor(sifter)) {
            PacketReader reader = PacketReader.open(in)
                    .orElseThrow(() -> new UsageException(file + ": is neither a pcap nor a pcapng file"));
            read(reader, finder, conveyor);
        } catch (IOException e) {
            throw new UsageException(file + ": " + TextFiles.cause(e));
        }
        return result(sifter.heard(finder.finish(judge)), Catalog.of(protocol));
    }

    private void read(PacketReader reader, Finder finder, Conveyor conveyor) {
        long number = 0;
        try {
            for (Packet packet = reader.next(); packet != null; packet = reader.next()) {
                number = packet.number();
                Candidate candidate = finder.find(packet);
                if (candidate != null) {
                    conveyor.add(candidate);
                }
            }
        } catch (BrokenFileException e) {
            String place = number == 0 ? "before its first frame" : "after frame " + number;
            if (e.isCutOff()) {
                cutOff = "The file is cut off " + place + ", and was judged as far as it goes.";
            } else {
                troubles.add("the file is damaged " + place + " (" + e.getMessage() + "), and the rest was not read");
            }
        }
    }

    private RunResult result(Heard heard, Catalog catalog) {
        String name = String.valueOf(file.getFileName());
        CaptureVerdicts verdicts = new CaptureVerdicts(heard, name, options);
        List<RequirementResult> requirements = verdicts.requirements(catalog);
        Verdicts.OnRun judged = verdicts.overall(requirements, troubles);
        return new RunResult(
                RunResult.FORMAT,
                judged.verdict(),
                (judged.reason() + " " + cutOff).strip(),
                0,
                options.strict(),
                false,
                Version.current(),
                new Selection(List.of(catalog), List.of()).digest(),
                started.toString(),
                WallClock.millis() - began,
                "the capture " + name + ", of " + heard.packets() + " frames",
                List.of(senders(name, heard.notices())),
                List.copyOf(troubles),
                heard.messages(),
                null,
                requirements,
                null,
                null);
    }

    /** The senders stand together where a run has its device. */
    private DeviceResult senders(String name, List<String> notices) {
        Profile profile = new Episode(protocol.name(), options.claims(), List.of()).profile(protocol);
        return new DeviceResult(
                protocol.name(),
                protocol.draft(),
                "the senders in " + name,
                "",
                "real",
                0,
                List.of(),
                Map.of(),
                Map.of(),
                options.claims().values().withoutKeys().asMap(),
                profile.claims().settings().asMap(),
                notices,
                protocol.undefined(),
                null);
    }
}
