package dev.meshcert.run;

import dev.meshcert.bench.Moment;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.protocol.Profile;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Estimates how long scenarios take in real time, by rehearsing them on the reference with a stepped clock. */
final class TimeEstimates {
    private TimeEstimates() {}

    static Map<Scenario, Long> rehearse(
            Catalog catalog, List<Rule> rules, RecoveringConnection real, RunOptions options) {
        Profile profile = real.profile().orElseThrow();
        long overhead = real.rig().connector().overheadMillis();
        Map<Scenario, Long> millis = new HashMap<>();
        RunListener stopwatch = new RunListener() {
            @Override
            public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
                boolean started =
                        rule.walks() || history.stream().anyMatch(moment -> moment instanceof Moment.Injected);
                millis.merge(scenario, result.deviceMillis() + (started ? overhead : 0), Math::max);
            }
        };
        Optional<Firmware> alike = catalog.protocol().referenceLike(profile.claims());
        Connector reference = alike.isPresent()
                ? wanted -> new SimulatedDevice(catalog.protocol().name(), "", "", alike.get())
                : new ReferenceConnector("", profile.settings().fields());
        Connector rehearsed = wanted -> new RehearsalDevice(
                reference.connect(wanted),
                real.greeting().orElseThrow().controls(),
                alike.isPresent() && !profile.can(Controls.RESET));
        // A bare device's steps need its address and keys.
        Fields values =
                profile.can(Controls.CONFIGURE) ? Fields.NONE : profile.claims().values();
        List<DeviceRun> runs = new ArrayList<>();
        // The device's timers lengthen the waits, but may end a scenario early on a reference that keeps its own.
        for (Fields timers : alike.isPresent()
                ? List.of(Fields.NONE)
                : List.of(Fields.NONE, profile.claims().timers())) {
            Claims claims = new Claims(Fields.NONE, timers, values, Fields.NONE);
            Rig rig = new Rig(
                    "reference",
                    List.of(),
                    rehearsed,
                    claims,
                    profile.keys(),
                    Map.of(),
                    Timeouts.DEFAULT,
                    profile.tolerance());
            RecoveringConnection connection = RecoveringConnection.open(rig, Optional.of(catalog.protocol()));
            runs.add(new DeviceRun(catalog, rules, connection, options.withoutTraces(), stopwatch));
        }
        DeviceRun.complete(runs);
        return millis;
    }

    /** Claims a real clock and the real device's controls, so that steps wait and branch as they will then. */
    private static final class RehearsalDevice extends ForwardingDevice {
        private final Greeting greeting;
        private final boolean runsOn;
        private boolean running;

        RehearsalDevice(Device stepped, Set<String> controls, boolean runsOn) {
            super(stepped);
            this.runsOn = runsOn;
            greeting = stepped.greeting().withRealClock().withControls(controls);
        }

        /** A bare device without a reset command runs on from one scenario to the next. */
        @Override
        public void apply(Input input) {
            boolean restarts = input instanceof Input.Reset || input instanceof Input.Start;
            if (!restarts || !running || !runsOn) {
                super.apply(input);
            }
            running |= input instanceof Input.Start;
        }

        @Override
        public Greeting greeting() {
            return greeting;
        }
    }
}
