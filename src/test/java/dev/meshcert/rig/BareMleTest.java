package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The suite and the device each have a network namespace, and a veth pair is their only link. */
@Execution(ExecutionMode.CONCURRENT)
class BareMleTest {
    /** What the link has to carry. The whole Rules are tried on a bare device's own clock, in {@code MleFeaturesTest}. */
    private static final String FEATURE = """
            Feature: An IPv6 link
              @LINK-1-1 @MUST
              Rule: The hop limit reaches the device, at each of its addresses
                Scenario: A forwarded request gets no answer
                  When "A" sends a Link Request to each address with hop limit 254
                  Then the device does not answer it
                  But the device answers a Link Request from "A"

              @LINK-1-2 @MUST
              Rule: A neighbour keeps its address
                Scenario: A repeated counter gets no answer
                  Given "A" has a link
                  When "A" sends a Link Request with its last frame counter
                  Then the device does not answer it
                  But the device answers a Link Request from "A"
            """;

    @TempDir
    Path folder;

    private final List<String> namespaces = new ArrayList<>();
    private final List<Child> children = new ArrayList<>();

    @BeforeEach
    void needsNamespaces() {
        Tools.requireRoot();
        Tools.require("ip");
        Tools.require("nsenter");
    }

    @AfterEach
    void takeDown() throws Exception {
        children.forEach(Child::close);
        for (String namespace : namespaces) {
            ip("netns delete " + namespace);
        }
    }

    /** The last fault is a wrong hop limit in the device's own messages, which the model sees in any scenario. */
    @ParameterizedTest
    @CsvSource({
        "MLE-8-1, LINK-1-1, LINK-1-1, fail",
        "MLE-8-5, LINK-1-2, LINK-1-2, fail",
        "'',      LINK-1,   '',       pass",
        "MLE-7-2, LINK-1-2, MLE-7-2,  fail"
    })
    void theReferencePassesAndTheHopLimitAndReplayFaultsAreCaught(
            String fault, String selection, String broken, String verdict) throws Exception {
        Path rig = rig();
        String near = namespace();
        String far = namespace();
        link(near, far);
        Path features =
                Benches.write(folder.resolve("mle/link.feature"), FEATURE).getParent();
        Path out = folder.resolve("out");
        meshcert(far, "serve", "--bare", rig, "--interface", "radio0", "--fault", fault)
                .awaitOutput("(serving)");

        String printed = meshcert(
                        near, "run", "--rig", rig, "--features", features, "--requirement", selection, "--out", out)
                .finish()
                .out();

        assertThat(Cli.verdicts(out))
                .as(printed)
                .containsAllEntriesOf(
                        broken.isEmpty() ? Map.of("LINK-1-1", verdict, "LINK-1-2", verdict) : Map.of(broken, verdict));
        assertThat(ip("-n " + near + " address show mle0")).doesNotContain("nodad");
    }

    @Test
    void doctorNamesAMissingInterfaceAndAMissingPrivilege() throws Exception {
        String near = namespace();
        Path rig = rig();
        List<String> unprivileged = new ArrayList<>(inside(near));
        unprivileged.addAll(
                List.of(Tools.require("setpriv").toString(), "--bounding-set=-net_admin", "--inh-caps=-all"));

        assertThat(Child.meshcert(folder, unprivileged, "doctor", "--rig", rig)
                        .finish()
                        .out())
                .contains("there is no network interface mle0");
        link(near, namespace());
        assertThat(Child.meshcert(folder, unprivileged, "doctor", "--rig", rig)
                        .finish()
                        .out())
                .contains("CAP_NET_ADMIN");
    }

    private Path rig() throws IOException {
        return Benches.example(folder, "bare-mle.toml", "");
    }

    private Child meshcert(String namespace, Object... arguments) throws Exception {
        Child child = Child.meshcert(folder, inside(namespace), arguments);
        children.add(child);
        return child;
    }

    private static List<String> inside(String namespace) {
        return List.of("nsenter", "--net=/run/netns/" + namespace);
    }

    private String namespace() throws Exception {
        String name = "meshcert-test-" + UUID.randomUUID();
        ip("netns add " + name);
        namespaces.add(name);
        return name;
    }

    private void link(String near, String far) throws Exception {
        ip("-n " + near + " link add mle0 type veth peer name radio0 netns " + far);
        ip("-n " + near + " link set mle0 up");
        ip("-n " + far + " link set radio0 up");
    }

    private String ip(String arguments) throws Exception {
        Cli.Call call =
                Child.start(folder, List.of(("ip " + arguments).split(" ", -1))).finish();
        assertThat(call.exitCode()).as(call.out()).isZero();
        return call.out();
    }
}
