package dev.meshcert.report;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.results.RunResult;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.run.toy.ToyProtocol;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FindingGroupsTest {
    private static final String FEATURE = """
        Feature: toy
          @TOY-1-1 @MUST
          Rule: A set-up that needs 105
            Scenario: s
              Given the device answers 105
              Then the device answers 1
          @TOY-2-1 @MUST
          Rule: A check that needs 105 too
            Scenario: s
              Given the device answers 1
              When the device is sent 105
              Then the device keeps to TOY-9-2
          @TOY-3-1 @MUST
          Rule: Two is ignored
            Scenario: s
              Then the device ignores 2
              But the device answers 3
          @TOY-4-1 @MUST @declared
          Rule: The case is blue
          @TOY-5-1 @MUST @with:turbo
          Rule: Turbo
            Scenario: s
              Then the device answers 1
          @TOY-9-2 @MUST
          Rule: High odd bytes are answered
            Scenario: s
              Then the device answers 105
        """;

    /** It has two bugs: it ignores 105, and answers 2. */
    private static final RunResult RESULT = Runner.run(
            Rig.of(
                    "toy",
                    List.of(),
                    wanted -> new SimulatedDevice("toy", "toy", "1", ToyProtocol.firmware((frame, platform, timers) -> {
                        if (frame.data().at(0) < 100) {
                            platform.transmit(frame);
                        }
                    }))),
            Selection.of(
                    List.of(new Catalog(ToyProtocol.INSTANCE, List.of(new FeatureFile("toy.feature", FEATURE)))),
                    List.of()),
            RunOptions.of(1, false),
            RunListener.NONE);

    @Test
    void eachBugIsOneFindingWithWhatItBreaksAndSpoils() {
        List<Finding> findings = FindingGroups.of(RESULT);

        assertThat(findings).extracting(Finding::ids).containsExactly(List.of("TOY-9-2"), List.of("TOY-3-1"));
        assertThat(findings.get(0).others()).containsExactly("TOY-2-1");
        assertThat(findings.get(0).spoiled()).containsExactly("TOY-1-1");
        assertThat(findings.get(1).reach()).isEmpty();
    }

    @Test
    void everyFormatSaysHowMuchWasShownAndCallsNothingUnansweredDeclared(@TempDir Path folder) throws IOException {
        ReportFolder.write(RESULT, folder);
        StringWriter terminal = new StringWriter();
        new TerminalReport(new PrintWriter(terminal, true)).print(RESULT);
        List<String> texts = new ArrayList<>(List.of(terminal.toString()));
        for (String name : List.of("report.html", "summary.md", "junit.xml")) {
            texts.add(Files.readString(folder.resolve(name)));
        }
        ByteArrayOutputStream allure = new ByteArrayOutputStream();
        AllureResults.files(RESULT).values().iterator().next().writeTo(allure);
        texts.add(allure.toString(StandardCharsets.UTF_8));

        assertThat(texts)
                .allSatisfy(text -> assertThat(text)
                        .contains(
                                "4 run, 1 skipped",
                                "1 declaration that the vendor has yet to make",
                                "leaves inconclusive TOY-1-1")
                        .containsPattern("(?i)features lacking.{1,12}turbo")
                        .doesNotContain("1 declared", "declared: no test"));
    }
}
