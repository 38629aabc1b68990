package dev.meshcert.fuzz;

import dev.meshcert.catalog.Version;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Fields;
import dev.meshcert.device.WallClock;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.protocol.ParserFault;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.report.FileContent;
import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.FuzzResult;
import dev.meshcert.results.Records;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.ResultBuilder;
import dev.meshcert.text.Secrets;
import dev.meshcert.text.ShellWords;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One call of the fuzzer: any number of targets, and the results that they make. */
public final class FuzzRun {
    /**
     * What is to be written.
     *
     * @param files each finding's file, by its path relative to the results
     */
    public record Output(RunResult result, FuzzResult fuzz, Map<String, FileContent> files) {}

    private final Rig rig;
    private final long seed;
    private final OptionalLong tries;
    private final Instant started = Instant.now().truncatedTo(ChronoUnit.SECONDS);
    private final long began = WallClock.millis();
    private final List<FuzzSummary> summaries = new ArrayList<>();
    private final List<DeviceResult> devices = new ArrayList<>();
    private final List<String> troubles = new ArrayList<>();
    private @Nullable Path replayed;
    private long millisEach = Long.MAX_VALUE;

    /** Without a number of tries, each target gets what takes it a few seconds. */
    public FuzzRun(Rig rig, long seed, OptionalLong tries) {
        this.rig = rig;
        this.seed = seed;
        this.tries = tries;
    }

    /** Whether the fuzzer catches a seeded fault with the tries that it makes by default. */
    public static Optional<FuzzResult.Finding> hunt(Protocol protocol, ParserFault fault, Fields settings, long seed) {
        Rig rig = Rig.of(fault.name(), List.of(), new ReferenceConnector(fault.name(), settings));
        FuzzRun run = new FuzzRun(rig, seed, OptionalLong.empty());
        run.fuzzDevice(Optional.of(protocol));
        return run.output(Path.of("")).fuzz().findings().stream()
                .filter(finding -> finding.confirmed() && finding.requirement() == null)
                .findFirst();
    }

    /** How many targets {@link #fuzzCodecs} has. */
    public static int codecsOf(List<Protocol> protocols) {
        return Corpus.ofVectors(protocols).size();
    }

    /** Each later target is left after so much wall time, even if it has tries to go. */
    public void limitEachTarget(long millis) {
        millisEach = millis;
    }

    private BooleanSupplier timer() {
        long start = WallClock.millis();
        return () -> WallClock.millis() - start >= millisEach;
    }

    public void fuzzCodecs(List<Protocol> protocols) {
        Corpus.ofVectors(protocols).forEach(this::fuzz);
    }

    public void fuzzAgentLines() {
        fuzz(Corpus.ofAgentLines());
    }

    private void fuzz(Corpus corpus) {
        summaries.add(new CodecFuzzer(corpus, CodecFuzzer.PATIENCE_MILLIS)
                .fuzz(seed, tries.orElse(CodecFuzzer.DEFAULT_TRIES), timer()));
    }

    /** Throws {@link UsageException} when the device speaks another protocol than the one wanted. */
    public void fuzzDevice(Optional<Protocol> wanted) {
        onDevice(wanted, fuzzer -> fuzzer.fuzz(seed, tries, timer()));
    }

    /** Throws {@link UsageException} for a file that is no finding, or not one for this device. */
    public void replay(Path file) {
        FuzzCase input = FindingFile.read(file);
        replayed = file;
        if (input instanceof FuzzCase.OfDevice moves) {
            onDevice(Optional.of(moves.protocol()), fuzzer -> fuzzer.replay(moves));
        } else if (input instanceof FuzzCase.OfCodec bytes) {
            Corpus corpus = new Corpus(bytes.subject() + " codec", List.of(bytes));
            summaries.add(new CodecFuzzer(corpus, CodecFuzzer.PATIENCE_MILLIS).replay());
        }
    }

    private void onDevice(Optional<Protocol> wanted, Function<DeviceFuzzer, FuzzSummary> work) {
        // Shrinking loses the device on purpose, and has a budget of its own for that.
        Timeouts patient =
                new Timeouts(rig.timeouts().greeting(), rig.timeouts().reply(), Long.MAX_VALUE);
        try (RecoveringConnection connection = RecoveringConnection.open(rig.withTimeouts(patient), wanted)) {
            if (connection.greeting().isEmpty()) {
                troubles.add(connection.whyAbandoned());
                return;
            }
            connection.probe(seed);
            devices.add(ResultBuilder.device(
                    connection.protocol().orElseThrow(),
                    connection.greeting().get(),
                    connection.profile().orElseThrow()));
            summaries.add(work.apply(new DeviceFuzzer(connection)));
        }
    }

    /** The folder is where the results will be, which the commands that replay findings need to know. */
    public Output output(Path folder) {
        Map<String, FileContent> files = new LinkedHashMap<>();
        List<FuzzResult.Finding> findings = new ArrayList<>();
        for (FuzzSummary outcome : summaries) {
            for (FailingCase failure : outcome.failures()) {
                byte[] content = FindingFile.content(failure);
                String name = FindingFile.name(failure, content);
                files.put(name, out -> out.write(content));
                findings.add(finding(outcome.target(), failure, name, folder));
            }
        }
        Secrets secrets = Secrets.of(rig.keys().asMap().values());
        RunResult result = Records.editText(
                result(new FuzzResult(
                        summaries.stream().map(FuzzSummary::target).toList(), findings)),
                RunResult.class,
                secrets::hide);
        return new Output(result, Objects.requireNonNull(result.fuzz()), files);
    }

    private FuzzResult.Finding finding(FuzzResult.Target target, FailingCase failure, String file, Path folder) {
        Path saved = Objects.requireNonNullElse(replayed, folder.resolve(file));
        List<String> again = new ArrayList<>(List.of("meshcert", "fuzz", "--replay", saved.toString()));
        String state = null;
        if (failure.input() instanceof FuzzCase.OfDevice device) {
            again.addAll(rig.arguments());
            state = device.state().name();
        }
        return new FuzzResult.Finding(
                failure.symptom().kind(),
                target.name(),
                state,
                failure.symptom().requirement(),
                failure.symptom().cause(),
                failure.confirmed(),
                failure.input().describe(),
                file,
                ShellWords.join(again),
                failure.trace());
    }

    private RunResult result(FuzzResult fuzz) {
        List<String> all = Stream.concat(
                        troubles.stream(), summaries.stream().flatMap(outcome -> outcome.trouble().stream()))
                .distinct()
                .toList();
        return new RunResult(
                RunResult.FORMAT,
                all.isEmpty() ? RunVerdict.PARTIAL : RunVerdict.INCOMPLETE,
                "Fuzzing judges no requirement. This is not a certification.",
                seed,
                false,
                false,
                Version.current(),
                "",
                started.toString(),
                WallClock.millis() - began,
                rig.description(),
                devices,
                all,
                null,
                null,
                List.of(),
                null,
                fuzz);
    }
}
