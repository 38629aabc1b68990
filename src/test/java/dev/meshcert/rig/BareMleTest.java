package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.testing.Cli;
import dev.meshcert.testing.Tools;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The suite and the device each have a network namespace, and a veth pair is their only link. */
class BareMleTest {
    private static final String HOP_LIMIT = "MLE-8-1";
    private static final String OWN_HOP_LIMIT = "MLE-7-2";
    private static final String REPLAY = "MLE-8-5";

    @TempDir
    Path folder;

    private final List<String> namespaces = new ArrayList<>();
    private final List<Child> children = new ArrayList<>();

    private record Bench(String namespace, Path rig) {}

    private record Trial(Bench bench, Child run, String requirement, String verdict) {}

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
        List<Trial> trials = List.of(
                trial(HOP_LIMIT, "", "pass"),
                trial(REPLAY, "", "pass"),
                trial(HOP_LIMIT, HOP_LIMIT, "fail"),
                trial(REPLAY, REPLAY, "fail"),
                trial(OWN_HOP_LIMIT, OWN_HOP_LIMIT, "fail"));

        for (Trial trial : trials) {
            String printed = trial.run().finish().out();
            assertThat(Cli.verdicts(trial.bench().rig().resolveSibling("out")))
                    .as(printed)
                    .containsEntry(trial.requirement(), trial.verdict());
            assertThat(ip("-n " + trial.bench().namespace() + " address show mle0"))
                    .doesNotContain("nodad");
        }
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

    private Trial trial(String requirement, String fault, String verdict) throws Exception {
        Bench bench = new Bench(namespace(), rig(requirement + verdict));
        String far = namespace();
        link(bench.namespace(), far);
        meshcert(far, "serve", "--bare", bench.rig(), "--interface", "radio0", "--fault", fault)
                .awaitOutput("(serving)");
        Child run = meshcert(bench.namespace(), Benches.runArguments(bench.rig(), requirement));
        return new Trial(bench, run, requirement, verdict);
    }

    private Path rig(String name) {
        return Benches.rigFile(folder.resolve(name), "mle", """
                transport = "bare"
                interface = "mle0"
                [timeouts]
                tolerance = 500
                [capabilities]
                advertisements = true
                challenge-back = true
                counter-idr = true
                link-timeout = true
                [timers]
                response = 20
                advertisement = 500
                link-timeout = 4000
                [values]
                address = "fe80::1:2:3:4"
                [keys]
                key = "000102030405060708090a0b0c0d0e0f"
                """);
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
