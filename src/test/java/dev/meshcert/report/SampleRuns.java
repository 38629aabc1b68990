package dev.meshcert.report;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.FeatureFile;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Output;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.results.Declaration;
import dev.meshcert.results.RunResult;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.run.toy.ToyProtocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Real runs of the toy protocol, for the tests of what is made from results. */
public final class SampleRuns {
    public static final String KEY = "8f1e02a47b3c5d09e6f7a8b9cadb0c1d";
    public static final String HOSTILE = "</script></pre><img src=x onerror=\"document.title='run'\"> ]]> &amp; '"
            + " \0\033[2J\n# [link](http://x.invalid) | @someone " + (char) 0x202e + (char) 0xd800;

    private static final String FEATURE = """
            Feature: Answers
              @TOY-1-1 @MUST
              Rule: Odd bytes come back
                Scenario: One
                  Then the device answers 1
                Scenario: Three
                  Then the device answers 3
              @TOY-2-1 @TOY-3-1 @MUST
              Rule: Even bytes do not
                Scenario: Two
                  Then the device ignores 2
                  But the device answers 3
              @TOY-2-2 @SHOULD
              Rule: Nor should four
                Scenario: Four
                  Then the device ignores 4
                  But the device answers 5
              @TOY-4-1 @MUST @declared
              Rule: The case is blue
              @TOY-4-2 @MUST @with:turbo
              Rule: Turbo answers too
                Scenario: Seven
                  Then the device answers 7
              @TOY-9-1 @MUST
              Rule: A frame is one byte
                Scenario: Nine
                  Then the device answers 9
            """;

    /** Conformant. */
    public static final RunResult LAWFUL = run(ToyProtocol.LAWFUL);

    /** Fails TOY-2-1 and TOY-3-1, and warns on TOY-2-2. Its name and log hold {@link #HOSTILE} and {@link #KEY}. */
    public static final RunResult RUDE = run(
            HOSTILE + KEY,
            wanted -> new Talkative(new SimulatedDevice(
                    "toy", HOSTILE + KEY, "1", ToyProtocol.firmware((frame, platform, timers) -> {
                        platform.report(HOSTILE, Fields.of(HOSTILE, KEY));
                        platform.transmit(frame);
                    }))),
            "",
            List.of(),
            RunOptions.of(1, false));

    /** Passes only 1 and 3, so that TOY-2-2 is inconclusive and TOY-9-1 fails. */
    public static final RunResult TIRED = run((frame, platform, timers) -> {
        if (frame.data().equals(Bytes.of(1)) || frame.data().equals(Bytes.of(3))) {
            platform.transmit(frame);
        }
    });

    /** Logs before whatever else it has to say. */
    private static final class Talkative extends ForwardingDevice {
        Talkative(Device device) {
            super(device);
        }

        @Override
        public List<Output> drain() {
            List<Output> outputs = new ArrayList<>(super.drain());
            if (!outputs.isEmpty()) {
                long time = outputs.get(0).time();
                outputs.add(0, new Output.Log(time, HOSTILE));
                outputs.add(
                        0,
                        new Output.Log(
                                time, "key " + KEY.toUpperCase(Locale.ROOT).replaceAll("..", "0x$0, ")));
            }
            return outputs;
        }
    }

    private SampleRuns() {}

    public static RunResult run(ToyProtocol.Behaviour behaviour) {
        return run("toy", behaviour, List.of(), RunOptions.of(1, false));
    }

    public static RunResult run(
            String name, ToyProtocol.Behaviour behaviour, List<String> selectors, RunOptions options) {
        return run(
                name,
                wanted -> new SimulatedDevice("toy", name, "1", ToyProtocol.firmware(behaviour)),
                "",
                selectors,
                options);
    }

    public static RunResult run(
            String name, Connector connector, String comment, List<String> selectors, RunOptions options) {
        Rig rig = new Rig(
                name,
                List.of("--device", name),
                connector,
                Claims.NONE,
                Fields.of("key", KEY),
                Map.of("TOY-4-1", new Declaration(true, name)),
                Timeouts.DEFAULT,
                0);
        Catalog catalog = new Catalog(ToyProtocol.INSTANCE, List.of(new FeatureFile("toy.feature", FEATURE + comment)));
        return Runner.run(rig, Selection.of(List.of(catalog), selectors), options, RunListener.NONE);
    }
}
