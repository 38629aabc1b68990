package dev.meshcert.capture;

import dev.meshcert.capture.decode.FrameLedger;
import dev.meshcert.capture.decode.PacketDecoder;
import dev.meshcert.capture.file.BrokenFileException;
import dev.meshcert.capture.file.CaptureReader;
import dev.meshcert.capture.file.CapturedPacket;
import dev.meshcert.capture.file.LiveInput;
import dev.meshcert.capture.judge.BreachListener;
import dev.meshcert.capture.judge.CaptureVerdicts;
import dev.meshcert.capture.judge.Evidence;
import dev.meshcert.capture.judge.LiveBreachPrinter;
import dev.meshcert.capture.judge.MessageJudge;
import dev.meshcert.capture.select.CandidateFinder;
import dev.meshcert.capture.select.FilterSummary;
import dev.meshcert.capture.select.FrameFilter;
import dev.meshcert.capture.select.ParallelDecryptor;
import dev.meshcert.capture.select.UdpFlowClassifier;
import dev.meshcert.capture.write.Episode;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.catalog.Version;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.WallClock;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.VerdictRules;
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
import java.util.function.Consumer;

/** Judges one capture, from a file or a running sniffer, by the rules of one model that hold under loss. */
public final class CaptureCheck {
    /** The path that stands for standard input. */
    public static final Path STANDARD_INPUT = Path.of("-");

    private final Path file;
    private final Protocol protocol;
    private final CheckOptions options;
    private final boolean live;
    private final Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    private final long began = WallClock.millis();
    private final List<String> troubles = new ArrayList<>();
    private final FrameLedger ledger = new FrameLedger();
    private final MessageJudge judge;
    private final FrameFilter filter;
    private final ParallelDecryptor decryptor;
    private final CandidateFinder finder;
    private String ending = "";
    private boolean corrupt;

    private CaptureCheck(Path file, Protocol protocol, CheckOptions options, Consumer<String> terminal) {
        this.file = file;
        this.protocol = protocol;
        this.options = options;
        live = file.equals(STANDARD_INPUT) || (Files.exists(file) && !Files.isRegularFile(file));
        UdpFlowClassifier flows = new UdpFlowClassifier(options.ports());
        judge = new MessageJudge(live ? new LiveBreachPrinter(Catalog.of(protocol), terminal) : BreachListener.NONE);
        filter = new FrameFilter(options, flows, ledger, judge::judge);
        decryptor = new ParallelDecryptor(filter);
        finder = new CandidateFinder(protocol, options, flows, ledger, decryptor::add);
    }

    /**
     * Throws {@link UsageException} for a file that cannot be opened or is no capture.
     *
     * @param terminal gets a line for each breach as it is found, if the file is a pipe
     */
    public static RunResult run(Path file, Protocol protocol, CheckOptions options, Consumer<String> terminal) {
        return new CaptureCheck(file, protocol, options, terminal).run();
    }

    private RunResult run() {
        PacketDecoder decoder = finder.decoder();
        try (decryptor;
                InputStream in = live ? new LiveInput(this::open, this::catchUp, Shutdown::requested) : open()) {
            read(in);
            decoder.finish();
            decryptor.flush();
        } catch (IOException e) {
            throw new UsageException(file + ": " + TextFiles.cause(e));
        }
        filter.finish();
        Evidence evidence = judge.finish(finder.eavesdropper(), decoder.linkSecurity(), ledger, options::chooses);
        List<String> notices = new ArrayList<>(decoder.notices());
        notices.addAll(judge.notices());
        return result(evidence, filter.summary(notices), Catalog.of(protocol));
    }

    private InputStream open() throws IOException {
        return file.equals(STANDARD_INPUT) ? System.in : Files.newInputStream(file);
    }

    /** Judges all that a sniffer has sent so far. */
    private void catchUp() {
        finder.decoder().flush();
        decryptor.flush();
        judge.announceSharedKeys(finder.eavesdropper(), finder.decoder().linkSecurity(), options::chooses);
    }

    private void read(InputStream in) throws IOException {
        long number = 0;
        boolean unread = false;
        try (CaptureReader reader = CaptureReader.open(in, file.toString())) {
            for (CapturedPacket packet = reader.next(); packet != null && !unread; packet = reader.next()) {
                number = packet.number();
                finder.add(packet);
                unread = !live && Shutdown.requested();
            }
        } catch (BrokenFileException e) {
            broken(e, number);
        } catch (UsageException e) {
            if (!Shutdown.requested()) {
                throw e;
            }
            troubles.add(e.reason());
        }
        if (unread || (in instanceof LiveInput pipe && pipe.leftUnread())) {
            troubles.add("the check was interrupted " + place(number) + ", and the rest was not read");
        } else if (Shutdown.requested()) {
            ending = "The capture was stopped " + place(number) + ".";
        }
    }

    private void broken(BrokenFileException e, long number) {
        switch (e.kind()) {
            case CUT_OFF -> ending = "The file is cut off " + place(number) + ", and was judged as far as it goes.";
            case DAMAGED ->
                troubles.add("the file is damaged " + place(number) + " (" + e.getMessage()
                        + "), and the rest was not read; if Wireshark reads on, convert it with 'editcap -F pcapng'");
            case CORRUPT -> {
                corrupt = true;
                troubles.add("the compressed data is corrupt (" + e.getMessage()
                        + "), so no frame in it can be trusted; copy the file again");
            }
        }
    }

    private static String place(long number) {
        return number == 0 ? "before its first frame" : "after frame " + number;
    }

    private RunResult result(Evidence evidence, FilterSummary summary, Catalog catalog) {
        String name = file.equals(STANDARD_INPUT) ? "stdin" : String.valueOf(file.getFileName());
        CaptureVerdicts verdicts = new CaptureVerdicts(evidence, summary, name, options, corrupt);
        List<RequirementResult> requirements = verdicts.requirements(catalog);
        VerdictRules.OnRun judged = verdicts.overall(requirements, troubles);
        return new RunResult(
                RunResult.FORMAT,
                judged.verdict(),
                (judged.reason() + " " + ending).strip(),
                0,
                options.strict(),
                false,
                Version.current(),
                new Selection(List.of(catalog), List.of()).digest(),
                started.toString(),
                WallClock.millis() - began,
                "the capture " + name + ", of " + finder.packets() + " frames: " + ledger.tally(),
                List.of(senders(name, summary.notices())),
                List.copyOf(troubles),
                summary.messages(),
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
