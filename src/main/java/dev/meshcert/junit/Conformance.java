package dev.meshcert.junit;

import dev.meshcert.capture.write.EarlierCapture;
import dev.meshcert.capture.write.RunCapture;
import dev.meshcert.catalog.Selection;
import dev.meshcert.catalog.VendorFeatures;
import dev.meshcert.catalog.Version;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.report.FileContent;
import dev.meshcert.report.ReportFolder;
import dev.meshcert.results.Records;
import dev.meshcert.results.RunResult;
import dev.meshcert.rig.DeviceUris;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;

/**
 * One JUnit test for each requirement, with the verdicts of {@code meshcert run}.
 *
 * <pre>{@code
 * @TestFactory
 * Stream<DynamicTest> mle() {
 *     return Conformance.ofRig(Path.of("bench.toml")).tests();
 * }
 * }</pre>
 */
public final class Conformance {
    private final Function<Fields, Rig> rigWithSettings;
    private final List<Protocol> protocols = new ArrayList<>();
    private final List<String> selectors = new ArrayList<>();
    private final List<Path> features = new ArrayList<>();
    private Fields settings = Fields.NONE;
    private long seed = 1;
    private boolean strict;
    private @Nullable Path reportFolder;

    private Conformance(Function<Fields, Rig> rigWithSettings) {
        this.rigWithSettings = rigWithSettings;
    }

    /** The device of a rig file, as with {@code --rig}. */
    public static Conformance ofRig(Path file) {
        return new Conformance(settings -> RigFile.read(file, settings).rig());
    }

    /** A device such as {@code serial:/dev/ttyUSB0} or {@code reference}, as with {@code --device}. */
    public static Conformance ofDevice(String uri) {
        return new Conformance(settings -> DeviceUris.rig(uri, settings));
    }

    /** A stack in this process, on a stepped clock. The name and the version identify it in reports. */
    public static Conformance ofFirmware(String protocol, String name, String version, Firmware firmware) {
        String spoken = Protocols.named(protocol).name();
        return new Conformance(settings -> Rig.of(
                                "in process", List.of(), wanted -> new SimulatedDevice(spoken, name, version, firmware))
                        .withOverrides(Claims.NONE.withSettings(settings)))
                .protocol(spoken);
    }

    /** Adds a protocol. Without one, the device is tested on what it speaks. */
    public Conformance protocol(String name) {
        Protocol protocol = Protocols.named(name);
        if (!protocols.contains(protocol)) {
            protocols.add(protocol);
        }
        return this;
    }

    /** Tests only these ids, such as {@code MLE-8-5}, or sections, such as {@code AMP-2.3}. */
    public Conformance requirements(String... idsOrSections) {
        selectors.addAll(List.of(idsOrSections));
        return this;
    }

    /** Adds your own features, as with {@code --features}. */
    public Conformance features(Path folder) {
        features.add(folder);
        return this;
    }

    /** Picks a reading of a draft, as with {@code --set}. */
    public Conformance set(String setting, String value) {
        Fields chosen = settings.with(
                setting.strip().toLowerCase(Locale.ROOT), value.strip().toLowerCase(Locale.ROOT));
        Protocols.all().forEach(protocol -> Settings.of(protocol, chosen));
        settings = chosen;
        return this;
    }

    /** Seeds the suite's random choices. The default is 1. */
    public Conformance seed(long value) {
        seed = value;
        return this;
    }

    /** Fails a broken SHOULD, which is otherwise skipped with its evidence. */
    public Conformance strict() {
        strict = true;
        return this;
    }

    /** Also writes the reports of {@code meshcert run} there. */
    public Conformance reportTo(Path folder) {
        reportFolder = folder;
        return this;
    }

    /**
     * Runs every scenario, and then gives the tests: any scenario may show the breach of any requirement, so no verdict
     * is known before the end. A wrong call, such as a selector that matches nothing, throws.
     */
    public Stream<DynamicTest> tests() {
        Rig rig = rigWithSettings.apply(settings);
        if (protocols.size() > 1 && !rig.connector().servesEveryProtocol()) {
            throw new UsageException("a device speaks one protocol, so name only one");
        }
        Selection selection = Selection.of(
                VendorFeatures.catalogs(protocols.isEmpty() ? Protocols.all() : protocols, features), selectors);
        RequirementTests tests = new RequirementTests();
        Path folder = reportFolder;
        if (folder == null) {
            return tests.of(run(rig, selection, tests.listener()));
        }
        ReportFolder.begin(folder, "run", Version.current(), EarlierCapture.in(folder, List.of()));
        RunCapture capture = new RunCapture();
        RunResult result = run(rig, selection, tests.listener().and(capture));
        Map<String, FileContent> files = new LinkedHashMap<>();
        capture.files().forEach((name, bytes) -> files.put(name, out -> out.write(bytes)));
        ReportFolder.write(result, folder, files);
        return tests.of(result);
    }

    private RunResult run(Rig rig, Selection selection, RunListener listener) {
        RunOptions options = RunOptions.of(seed, strict);
        options = reportFolder == null ? options : options.writtenTo(reportFolder);
        if (rig.arguments().isEmpty()) {
            return Records.editText(Runner.run(rig, selection, options, listener), RunResult.class, this::asCall);
        }
        List<String> arguments = new ArrayList<>(rig.arguments());
        settings.asMap().forEach((name, value) -> arguments.addAll(List.of("--set", name + "=" + value)));
        if (protocols.size() == 1 && !features.isEmpty()) {
            arguments.addAll(List.of("--protocol", protocols.get(0).name()));
        }
        features.forEach(folder -> arguments.addAll(List.of("--features", folder.toString())));
        return Runner.run(rig.withArguments(arguments), selection, options, listener);
    }

    // No command reaches a stack in this process: the one that repeats a scenario would test the reference.
    private String asCall(String text) {
        return text.startsWith("meshcert run ")
                ? text.replaceFirst(".*--requirement (\\S+).*", ".requirements(\"$1\").seed(" + seed + ")")
                : text;
    }
}
