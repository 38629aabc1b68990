package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.ResultsSchema;
import dev.meshcert.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands and options that a vendor's CI uses. */
class PipelineTest {
    private static final String FAULTY = "reference:MLE-8-5";
    private static final String OWN_FEATURE = """
            Feature: Our own
              @ACME-1-1 @MUST
              Rule: Counter 10 is not taken twice
                Scenario: Twice
                  Given the device has answered a Link Request from "A" with frame counter 10
                  When "A" sends a Link Request with frame counter 10
                  Then the device does not answer it
            """;

    @TempDir
    Path folder;

    @Test
    void shardsMergeIntoTheRunThatTheySplit() {
        run("whole", "--device", FAULTY, "--requirement", "MLE-8-4,MLE-8-5,MLE-8-6");
        run("shards/1", "--device", FAULTY, "--requirement", "MLE-8-4,MLE-8-5,MLE-8-6", "--shard", "1/2");
        run("shards/2", "--device", FAULTY, "--requirement", "mle-8-6,mle-8-5,mle-8-4", "--shard", "2/2");

        Cli.Call merge = Cli.call("report", at("shards"), "--out", at("merged"));

        assertThat(merge.exitCode()).isEqualTo(1);
        assertThat(merge.out()).doesNotContain("missing");
        assertThat(Cli.call("diff", at("whole"), at("merged")).out())
                .startsWith("0 worse, 0 better, 0 changed, 3 the same");
        assertThat(ResultsSchema.violations(Cli.results(at("shards/1")))).isEmpty();
        assertThat(Cli.call("report", at("shards"), "--out", at("shards/1")).err())
                .contains("would replace");
    }

    @Test
    void runsOfSeveralProtocolsMergeIntoOne() {
        run("parts/amp", "--requirement", "AMP-2.4.4-10");
        run("parts/mle", "--requirement", "MLE-8-5");
        run("both", "--requirement", "AMP-2.4.4-10,MLE-8-5");

        assertThat(Cli.call("report", at("parts"), "--out", at("merged")).exitCode())
                .isZero();
        assertThat(Cli.verdicts(at("merged"))).isEqualTo(Cli.verdicts(at("both")));
        assertThat(Cli.results(at("merged")).get("featuresDigest"))
                .isEqualTo(Cli.results(at("both")).get("featuresDigest"));
    }

    @Test
    void aMatrixFollowsTheSchemaAndIsRebuiltAsItWas() {
        Cli.call("interop", "--device", FAULTY, "--requirement", "MLE-MESH-1", "--out", at("matrix"));
        Cli.call("report", at("matrix"), "--out", at("rebuilt"));

        assertThat(Cli.results(at("matrix")).at("/interop/matrices")).isNotEmpty();
        assertThat(ResultsSchema.violations(Cli.results(at("matrix")))).isEmpty();
        assertThat(at("rebuilt/report.html")).hasSameBinaryContentAs(at("matrix/report.html"));
        assertThat(Cli.call("report", at("matrix"), at("rebuilt"), "--out", at("out"))
                        .err())
                .contains("cannot be merged");
    }

    @Test
    void aMissingDeclarationIsListedUnderTheVerdict() {
        run("out", "--requirement", "AMP-1.3-2");

        assertThat(at("out/report.html")).content().contains("the vendor has yet to make: AMP-1.3-2");
    }

    @Test
    void aBaselineChangesTheExitCodeAndNotTheVerdict() throws IOException {
        Path known = Files.writeString(at("known.txt"), "mle-8-5  # until 1.3\nAMP-2.4.4-10\n");

        assertThat(run("old", "--device", FAULTY, "--requirement", "MLE-8-5", "--baseline", known)
                        .exitCode())
                .isZero();
        assertThat(Cli.results(at("old")).path("verdict").asText()).isEqualTo("non-conformant");
        assertThat(Cli.call("report", "--out", at("old"), "--baseline", known).exitCode())
                .isZero();
        assertThat(run("new", "--requirement", "MLE-8-5", "--baseline", known).exitCode())
                .isEqualTo(1);
        assertThat(Cli.call("diff", at("old"), at("new")).exitCode()).isZero();
        assertThat(Cli.call("diff", at("new"), at("old")).exitCode()).isEqualTo(1);
    }

    @Test
    void aRerunTakesWhatFailedWithItsSeedAndNeverFallsBackOnTheReference() {
        run("first", "--device", FAULTY, "--requirement", "MLE-5-d3,MLE-8-5", "--seed", "7");

        assertThat(run("second", "--rerun", at("first")).err()).contains("name the device again");
        assertThat(run("second", "--rerun", at("first"), "--device", "reference")
                        .exitCode())
                .isZero();
        assertThat(Cli.verdicts(at("second"))).containsKey("MLE-8-5").doesNotContainKey("MLE-5-d3");
        assertThat(Cli.results(at("second")).path("seed").asInt()).isEqualTo(7);
        assertThat(run("third", "--rerun", at("second")).err()).contains("nothing failed");
    }

    @Test
    void aVendorsFeaturesAreListedRunAndRepeatable() throws IOException {
        Path own = at("own");
        Files.writeString(
                Files.createDirectories(own.resolve("MLE")).resolve("a.feature"),
                OWN_FEATURE.replace("Given the", "Given\u00a0the"),
                StandardCharsets.UTF_16);

        assertThat(Cli.call("list", "--features", own).out()).contains("ACME-1-1");
        assertThat(run("good", "--features", own, "--requirement", "acme").exitCode())
                .isZero();
        assertThat(run("bad", "--features", own, "--requirement", "acme", "--device", FAULTY)
                        .out())
                .contains("FAIL ACME-1-1", "--features " + own);
    }

    @Test
    void aVendorsFeatureNeedsAProtocolAndIdsOfItsOwn() throws IOException {
        Path loose = Files.writeString(at("a.feature"), OWN_FEATURE.replace("ACME-1-1", "MLE-8-5"));

        assertThat(run("out", "--features", loose).err()).contains("give one --protocol");
        assertThat(run("out", "--features", loose, "--protocol", "mle").err()).contains("MLE-8-5 already has a Rule");
    }

    @ParameterizedTest
    @CsvSource({"Given, given, is not a step", "Scenario:, Senario:, stand under no 'Scenario:'"})
    void aMisspeltKeywordLosesNoStepSilently(String keyword, String misspelt, String complaint) throws IOException {
        Path file = Files.writeString(at("a.feature"), OWN_FEATURE.replace(keyword, misspelt));

        assertThat(run("out", "--features", file, "--protocol", "mle").err()).contains(complaint);
    }

    @Test
    void aKeyThatADyingDeviceRepeatsIsShownNowhere() throws IOException {
        Tools.require("sh");
        String key = "8f1e02a47b3c5d09e6f7a8b9cadb0c1d";
        Path rig = Files.writeString(at("rig.toml"), """
                format = 1
                protocol = "mle"
                device = { transport = "exec", command = "echo bad key %s >&2; exit 1" }
                keys = { key = "%s" }
                """.formatted(key, key));

        Cli.Call run = run("out", "--rig", rig, "--requirement", "MLE-8-5");
        Cli.Call doctor = Cli.call("doctor", "--rig", rig);

        assertThat(List.of(
                        run.out() + run.err(),
                        doctor.out() + doctor.err(),
                        Cli.results(at("out")).toString()))
                .allSatisfy(
                        text -> assertThat(text).contains("bad key (hidden)").doesNotContain(key));
    }

    @Test
    void anUnusableFolderIsRefusedBeforeTheDeviceIsTouched() throws IOException {
        Files.writeString(at("file"), "");

        Cli.Call call = run("file/out", "--device", "exec:touch " + at("touched"));

        assertThat(call.err()).contains("cannot write the reports to");
        assertThat(call.exitCode()).isEqualTo(2);
        assertThat(at("touched")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "--shard, 0/2, is not I/N",
        "--shard, 3/2, is not I/N",
        "--shard, 1, is not I/N",
        "--baseline, absent.txt, no such file",
        "--rerun, pom.xml, is not valid JSON",
        "--features, docs, holds no .feature file"
    })
    void aWrongCallExits2(String option, String value, String complaint) {
        Cli.Call call = run("out", option, value);

        assertThat(call.err()).contains(complaint);
        assertThat(call.exitCode()).isEqualTo(2);
    }

    @Test
    void runsWithNothingInCommonAreNotCalledTheSame() {
        run("old", "--requirement", "MLE-8-5");
        run("new", "--requirement", "MLE-8-1");

        Cli.Call diff = Cli.call("diff", at("old"), at("new"));

        assertThat(diff.err()).contains("no requirement in common");
        assertThat(diff.exitCode()).isEqualTo(2);
    }

    @Test
    void theCommandThatRepeatsAStrictFailureIsStrict() {
        assertThat(run("out", "--device", "reference:MLE-8-6", "--requirement", "MLE-8-6", "--strict")
                        .out())
                .containsPattern("again: meshcert run .* --strict ");
    }

    @Test
    void bashCompletesCommandsOptionsAndProtocols() throws IOException, InterruptedException {
        Path script =
                Files.writeString(at("completion.bash"), Cli.call("completion").out() + """

                try() { COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); COMP_LINE="$*"; _complete_meshcert; echo "${COMPREPLY[*]}"; }
                try meshcert rep; try meshcert run --sha; try meshcert run --protocol um
                """);
        Process bash = new ProcessBuilder(Tools.require("bash").toString(), script.toString()).start();

        assertThat(bash.inputReader().lines().toList()).containsExactly("report", "--shard", "umesh");
        assertThat(bash.waitFor()).isZero();
    }

    private Path at(String name) {
        return folder.resolve(name);
    }

    private Cli.Call run(String out, Object... options) {
        List<Object> arguments = new ArrayList<>(List.of("run", "--out", at(out)));
        arguments.addAll(List.of(options));
        return Cli.call(arguments.toArray());
    }
}
