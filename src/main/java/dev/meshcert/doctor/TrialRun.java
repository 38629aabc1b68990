package dev.meshcert.doctor;

import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Shutdown;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.DeviceRun;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A run of a few rules that gives no verdict. It leaves the device open. */
final class TrialRun {
    /** How one scenario went. */
    record Played(ScenarioResult result, List<Moment> history) {}

    private TrialRun() {}

    static List<Played> of(Rig rig, Device device, Protocol protocol, List<Rule> rules) {
        Connector borrowed = wanted -> new ForwardingDevice(device) {
            @Override
            public void close() {}
        };
        Rig same = new Rig(
                rig.description(),
                rig.arguments(),
                borrowed,
                rig.overrides(),
                rig.keys(),
                rig.declarations(),
                rig.timeouts(),
                rig.tolerance());
        List<Played> played = new ArrayList<>();
        RunListener recorder = new RunListener() {
            @Override
            public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
                played.add(new Played(result, history));
            }
        };
        try (RecoveringConnection connection = RecoveringConnection.open(same, Optional.of(protocol))) {
            DeviceRun.complete(List.of(new DeviceRun(
                    Catalog.of(protocol),
                    rules,
                    connection.assuming(Claims.NONE),
                    RunOptions.of(1, false).withoutTraces(),
                    recorder)));
        }
        Shutdown.check();
        return played;
    }
}
