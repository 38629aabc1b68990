package dev.meshcert.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.meshcert.run.RunOptions;
import dev.meshcert.run.toy.ToyProtocol;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReportFolderTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeAnEarlierReport() {
        ReportFolder.write(SampleRuns.LAWFUL, folder);
    }

    @Test
    void aFullDiskLeavesTheEarlierReportWhole() throws IOException {
        Map<String, String> before = contents();
        FileContent tooMuch = out -> {
            out.write(new byte[100_000]);
            throw new IOException("No space left on device");
        };

        assertThatThrownBy(() -> ReportFolder.write(SampleRuns.RUDE, folder, Map.of("big", tooMuch)))
                .isInstanceOf(UsageException.class)
                .hasMessage("cannot write the reports to %s: No space left on device", folder);
        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void aMoveThatFailsUndoesThoseBeforeIt() throws IOException {
        Files.writeString(folder.resolve("blocked"), "a file where a folder must go");
        Map<String, String> before = contents();

        assertThatThrownBy(() -> ReportFolder.write(SampleRuns.RUDE, folder, Map.of("blocked/extra", out -> {})))
                .hasMessageContaining("a file is in the way");
        assertThat(contents()).isEqualTo(before);
    }

    @Test
    void aNewSubfolderArrivesWholeOrNotAtAll() throws IOException {
        Map<String, FileContent> extras = new LinkedHashMap<>();
        extras.put("new/deeper/a", out -> out.write('a'));
        extras.put("new/b", out -> out.write('b'));
        extras.put("blocked/c", out -> {});
        Files.writeString(folder.resolve("blocked"), "a file where a folder must go");
        Map<String, String> before = contents();

        assertThatThrownBy(() -> ReportFolder.write(SampleRuns.RUDE, folder, extras))
                .isInstanceOf(UsageException.class);
        assertThat(contents()).isEqualTo(before);

        extras.remove("blocked/c");
        ReportFolder.write(SampleRuns.RUDE, folder, extras);
        assertThat(contents()).containsEntry("new/deeper/a", "a").containsEntry("new/b", "b");
    }

    @Test
    void earlierAllureResultsGoAndTheUsersFilesStay() throws IOException {
        List<String> theirs = List.of("notes.txt", "allure-results/categories.json", "allure-results/1f-result.json");
        for (String name : theirs) {
            Files.writeString(folder.resolve(name), "mine");
        }
        Files.writeString(folder.resolve(ReportFolder.ALLURE_PAGE), "outdated");

        ReportFolder.write(
                SampleRuns.run("toy", ToyProtocol.LAWFUL, List.of("TOY-9"), RunOptions.of(1, false)), folder);

        Map<String, String> after = contents();
        assertThat(theirs).allSatisfy(name -> assertThat(after).containsEntry(name, "mine"));
        assertThat(after).doesNotContainKey(ReportFolder.ALLURE_PAGE);
        assertThat(after.keySet())
                .filteredOn(name -> name.matches(".*meshcert-.*result.json"))
                .hasSize(2);
    }

    @Test
    void aStartRefusesWhatIsInTheWay() throws IOException {
        Files.writeString(
                Files.createDirectory(folder.resolve("earlier-report")).resolve("notes.txt"), "mine");
        Map<String, String> before = contents();

        assertThatThrownBy(() -> begin(folder)).hasMessageContaining("earlier-report is in the way");
        assertThat(contents()).isEqualTo(before);
        assertThatThrownBy(() -> begin(folder.resolve("junit.xml"))).hasMessageContaining("a file is in the way");
        Files.createDirectories(folder.resolve("other/report.html"));
        assertThatThrownBy(() -> begin(folder.resolve("other"))).hasMessageContaining("report.html is a folder");
    }

    @Test
    void aFullDiskAtTheEndLeavesTheFolderUnfinishedAndTheEarlierReportWithItsFindings() throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve("findings")).resolve("crash.json"), "{}");
        begin(folder);
        FileContent tooMuch = out -> {
            throw new IOException("No space left on device");
        };

        assertThatThrownBy(() -> ReportFolder.write(SampleRuns.RUDE, folder, Map.of("big", tooMuch)))
                .isInstanceOf(UsageException.class);

        assertThat(UnfinishedReport.isAt(folder, "run")).isTrue();
        assertThat(ResultsReader.read(folder.resolve("earlier-report"))).isEqualTo(SampleRuns.LAWFUL);
        assertThat(contents()).containsKeys("findings/crash.json", "earlier-report/findings/crash.json");
    }

    private static void begin(Path folder) {
        ReportFolder.begin(folder, "run", "1.0", List.of());
    }

    private Map<String, String> contents() throws IOException {
        Map<String, String> contents = new TreeMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                contents.put(
                        folder.relativize(file).toString().replace('\\', '/'),
                        Files.isDirectory(file) ? "" : Files.readString(file));
            }
        }
        return contents;
    }
}
