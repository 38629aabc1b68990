package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The suite and the device each have a network namespace, and a veth pair is their only link. */
class BareMleTest {
    private static final String HOP_LIMIT = "MLE-8-1";
    private static final String REPLAY = "MLE-8-5";

    @TempDir
    Path folder;

    private final List<String> namespaces = new ArrayList<>();
    private final List<Child> children = new ArrayList<>();

    private record Bench(String namespace, Path rig) {}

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

    /** The benches run side by side, since they mostly wait. */
    @Test
    void theReferencePassesAndTheHopLimitAndReplayFaultsAreCaught() throws Exception {
        Bench reference = served("reference");
        Bench hopLimit = served("hop-limit", "--fault", HOP_LIMIT);
        Bench replay = served("replay", "--fault", REPLAY);
        List<Child> runs = List.of(run(reference, HOP_LIMIT, REPLAY), run(hopLimit, HOP_LIMIT), run(replay, REPLAY));

        assertThat(verdicts(reference, runs.get(0)))
                .as(runs.get(0).printed())
                .isEqualTo(Map.of(HOP_LIMIT, "pass", REPLAY, "pass"));
        assertThat(verdicts(hopLimit, runs.get(1))).containsEntry(HOP_LIMIT, "fail");
        assertThat(verdicts(replay, runs.get(2))).containsEntry(REPLAY, "fail");
        assertThat(ip("-n " + reference.namespace() + " address show mle0")).doesNotContain("nodad");
    }

    @Test
    void doctorNamesAMissingInterfaceAndAMissingPrivilege() throws Exception {
        Bench bench = new Bench(namespace(), rig("doctor"));
        List<String> unprivileged = new ArrayList<>(inside(bench.namespace()));
        unprivileged.addAll(
                List.of(Tools.require("setpriv").toString(), "--bounding-set=-net_admin", "--inh-caps=-all"));

        assertThat(Child.meshcert(folder, unprivileged, "doctor", "--rig", bench.rig())
                        .finish()
                        .out())
                .contains("there is no network interface mle0");
        link(bench.namespace(), namespace());
        assertThat(Child.meshcert(folder, unprivileged, "doctor", "--rig", bench.rig())
                        .finish()
                        .out())
                .contains("CAP_NET_ADMIN");
    }

    private Bench served(String name, String... options) throws Exception {
        Bench bench = new Bench(namespace(), rig(name));
        String far = namespace();
        link(bench.namespace(), far);
        List<Object> arguments = new ArrayList<>(List.of("serve", "--bare", bench.rig(), "--interface", "radio0"));
        arguments.addAll(List.of(options));
        meshcert(far, arguments.toArray()).awaitOutput("(serving)");
        return bench;
    }

    private Path rig(String name) {
        return Benches.rigFile(folder.resolve(name), "mle", """
                transport = "bare"
                interface = "mle0"
                [timeouts]
                tolerance = 300
                [capabilities]
                challenge-back = true
                [timers]
                response = 20
                [values]
                address = "fe80::1:2:3:4"
                [keys]
                key = "000102030405060708090a0b0c0d0e0f"
                """);
    }

    private Child run(Bench bench, String... requirements) throws Exception {
        return meshcert(bench.namespace(), Benches.runArguments(bench.rig(), requirements));
    }

    private static Map<String, String> verdicts(Bench bench, Child run) throws Exception {
        run.finish();
        return Cli.verdicts(bench.rig().resolveSibling("out"));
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
