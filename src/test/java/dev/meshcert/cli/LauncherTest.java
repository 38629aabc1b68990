package dev.meshcert.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The POSIX launcher in a small checkout. Its Maven slowly writes the features' names to the jar; its Java prints them. */
class LauncherTest {
    private static final String MAVEN = """
            #!/bin/sh
            echo build >> builds
            echo "noise from the build"
            for word; do case $word in -Dmeshcert.buildDirectory=*) jar=${word#*=}/meshcert.jar ;; esac; done
            ls features > "$jar"
            sleep 0.3
            [ ! -e broken ] && echo end >> "$jar"
            """;
    private static final String JAVA = """
            #!/bin/sh
            case $* in *--dry-run* | -Xinternalversion) exit 0 ;; esac
            until [ "$1" = -cp ]; do shift; done
            cat "$2"
            shift 3
            printf '<%s>\\n' "$@"
            exit 3
            """;
    /** Signs the class archives that it makes, and prints the one that it is started with. */
    private static final String ARCHIVING_JAVA = """
            #!/bin/sh
            for word; do case $word in -XX:SharedArchiveFile=*) archive=${word#*=} ;; esac; done
            case $* in
              -Xinternalversion) echo "$BUILD" ;;
              *-Xshare:dump*) echo "$BUILD" >> dumps; echo "made by $BUILD" > "$archive" ;;
              *--dry-run*) ;;
              *) cat "$archive" ;;
            esac
            """;

    @TempDir
    Path home;

    private Path checkout;

    @BeforeEach
    void makeACheckout() throws IOException {
        Tools.require("sh");
        checkout = home.resolve("my checkout");
        for (String file : List.of("pom.xml", "src/main/A.java", "vectors/v", "features/a", "features/b")) {
            write(checkout.resolve(file), "");
        }
        Files.copy(Path.of("meshcert"), checkout.resolve("meshcert"), StandardCopyOption.COPY_ATTRIBUTES);
        for (String file : List.of("src/main/launcher/start.sh", "src/main/launcher/jvm-options.txt")) {
            write(checkout.resolve(file), Files.readString(Path.of(file)));
        }
        write(home.resolve("bin/mvn"), MAVEN);
        write(home.resolve("bin/java"), JAVA);
        Files.createSymbolicLink(home.resolve("bin/link"), Path.of("../my checkout/meshcert"));
        Files.createSymbolicLink(home.resolve("link"), home.resolve("bin/link"));
        age(checkout);
    }

    @Test
    void itBuildsOnceAndPassesArgumentsAndTheExitCodeOn() throws Exception {
        for (int i = 0; i < 2; i++) {
            Process launch = launch();
            assertThat(output(launch)).isEqualTo("a\nb\nend\n<a b>\n<*>\n");
            assertThat(launch.waitFor()).isEqualTo(3);
        }
        assertThat(checkout.resolve("builds")).hasContent("build");
        assertThat(checkout.resolve("target").toFile().list()).containsExactly("meshcert.jar");
    }

    @Test
    void launchesAtOnceShareOneBuildAndSeeOnlyAWholeJar() throws Exception {
        for (Process launch : List.of(launch(), launch(), launch())) {
            assertThat(output(launch)).startsWith("a\nb\nend\n");
        }
        assertThat(checkout.resolve("builds")).hasContent("build");
    }

    @Test
    void aDeletedFeatureLeavesTheJar() throws Exception {
        launch().waitFor();
        age(checkout);
        Files.delete(checkout.resolve("features/b"));

        assertThat(output(launch())).startsWith("a\nend\n");
    }

    @Test
    void aFailedBuildExits2AndKeepsTheEarlierJar() throws Exception {
        launch().waitFor();
        age(checkout);
        write(checkout.resolve("features/c"), "");
        write(checkout.resolve("broken"), "");

        assertThat(launch().waitFor()).isEqualTo(2);
        assertThat(checkout.resolve("target/meshcert.jar")).hasContent("a\nb\nend");
    }

    @Test
    void theLockOfADeadLauncherIsTakenOver() throws Exception {
        Process dead = new ProcessBuilder("true").start();
        dead.waitFor();
        Path target = Files.createDirectory(checkout.resolve("target"));
        Files.createSymbolicLink(target.resolve("launcher.lock"), Path.of(Long.toString(dead.pid())));

        assertThat(output(launch())).startsWith("a\nb\nend\n");
    }

    @ParameterizedTest
    @CsvSource({"JAVA_OPTS, -Xmx1g, 1", "JAVA_OPTS, -XX:+UseG1GC -Xmx1g, 0", "JAVA_TOOL_OPTIONS, -XX:+UseZGC, 0"})
    void itPicksACollectorUnlessTheUserHas(String variable, String options, int picked) throws Exception {
        write(home.resolve("bin/java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");

        assertThat(output(launch(Map.of(variable, options))).lines())
                .contains("a b")
                .filteredOn("-XX:+UseSerialGC"::equals)
                .hasSize(picked);
    }

    @ParameterizedTest
    @CsvSource({"JAVA_OPTS, -XX:+NoSuchOption", "JAVA_OPTS, -Xmx1k", "JAVA_TOOL_OPTIONS, -javaagent:missing.jar"})
    void aJavaThatRefusesItsOptionsExits2(String variable, String options) throws Exception {
        assertCannotStart(Map.of("JAVA_HOME", System.getProperty("java.home"), variable, options));
    }

    @Test
    void aDamagedJarExits2() throws Exception {
        assertCannotStart(Map.of("JAVA_HOME", System.getProperty("java.home")));
    }

    @Test
    void aJavaThatIsTooOldExits2() throws Exception {
        write(home.resolve("bin/java"), "#!/bin/sh\necho UnsupportedClassVersionError >&2\nexit 1\n");

        assertThat(assertCannotStart(Map.of())).contains("17 or later", "UnsupportedClassVersionError");
    }

    @Test
    void aJavaThatCannotBeExecutedExits2() throws Exception {
        write(home.resolve("bin/java"), "#!/no/such/interpreter\n");

        assertCannotStart(Map.of());
    }

    @Test
    void eachJavaAndEachJarGetsItsOwnClassArchive() throws Exception {
        write(home.resolve("bin/java"), ARCHIVING_JAVA);

        for (String build : List.of("17", "25", "17")) {
            assertThat(output(launch(Map.of("BUILD", build), "run"))).isEqualTo("made by " + build + "\n");
        }
        assertThat(home.resolve("dumps")).hasContent("17\n25");

        write(checkout.resolve("features/c"), "");
        launch(Map.of("BUILD", "17"), "run").waitFor();
        assertThat(home.resolve("dumps")).hasContent("17\n25\n17");
    }

    @ParameterizedTest
    @CsvSource({"run, true", "list, true", "fuzz, false", "faults, false", "explore, false"})
    void onlyShortCommandsGoWithoutTheOptimisingCompiler(String command, boolean without) throws Exception {
        write(home.resolve("bin/java"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");

        List<String> words = output(launch(Map.of(), command)).lines().toList();

        assertThat(words).contains("--enable-native-access=ALL-UNNAMED").endsWith(command);
        assertThat(words.contains("-XX:TieredStopAtLevel=1")).isEqualTo(without);
    }

    private String assertCannotStart(Map<String, String> environment) throws Exception {
        Process launch = launch(environment);
        assertThat(output(launch)).isEmpty();
        assertThat(launch.waitFor()).isEqualTo(2);
        String complaint = Files.readString(home.resolve("errors"));
        assertThat(complaint).contains("meshcert: Java did not start");
        return complaint;
    }

    private Process launch() throws IOException {
        return launch(Map.of());
    }

    private Process launch(Map<String, String> environment) throws IOException {
        return launch(environment, "a b", "*");
    }

    private Process launch(Map<String, String> environment, String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(home.resolve("link").toString())
                .directory(home.toFile())
                .redirectError(home.resolve("errors").toFile());
        builder.command().addAll(List.of(arguments));
        builder.environment().put("PATH", home.resolve("bin") + ":" + System.getenv("PATH"));
        builder.environment().put("JAVA_HOME", home.toString());
        builder.environment().putAll(environment);
        return builder.start();
    }

    private static String output(Process process) throws IOException {
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private static void write(Path file, String text) throws IOException {
        Files.createDirectories(file.getParent());
        assertThat(Files.writeString(file, text).toFile().setExecutable(true)).isTrue();
    }

    private static void age(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000_000_000L));
            }
        }
    }
}
