package dev.meshcert.run.toy;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.device.Timers;
import dev.meshcert.model.Obligations;
import dev.meshcert.protocol.CapabilityProbe;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Term;
import dev.meshcert.protocol.Variant;
import dev.meshcert.protocol.Vocabulary;
import dev.meshcert.protocol.Walk;
import dev.meshcert.protocol.Watcher;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** A protocol for testing the runner: a device sends back each odd byte, and no frame of its may be longer. */
public final class ToyProtocol implements Protocol {
    /** The answer that only a device with the capability "turbo" gives. */
    public static final int TURBO = 77;

    /** From this byte on, the model itself demands the answer.  */
    public static final int HIGH = 101;

    public static final ToyProtocol INSTANCE = new ToyProtocol();

    /** What a toy device does with a frame. */
    public interface Behaviour {
        void receive(Frame frame, Platform platform, Timers timers);
    }

    public static final Behaviour LAWFUL = (frame, platform, timers) -> {
        if (frame.data().at(0) % 2 == 1) {
            platform.transmit(frame);
        }
    };

    private ToyProtocol() {}

    public static Firmware firmware(Behaviour behaviour) {
        return new Firmware() {
            @Override
            public Set<String> actions() {
                return Set.of();
            }

            @Override
            public Claims claims() {
                return Claims.NONE;
            }

            @Override
            public Stack boot(Platform platform, Fields configuration) {
                return new ToyStack(behaviour, platform, new Timers(platform));
            }
        };
    }

    private record ToyStack(Behaviour behaviour, Platform platform, Timers timers) implements Stack {
        @Override
        public void start() {}

        @Override
        public void link(Input.Link change) {}

        @Override
        public void receive(Frame frame) {
            behaviour.receive(frame, platform, timers);
        }

        @Override
        public void act(Input.Action action) {}

        @Override
        public long nextDeadline() {
            return timers.nextDeadline();
        }

        @Override
        public void runTimers() {
            timers.runDue();
        }
    }

    @Override
    public String name() {
        return "toy";
    }

    @Override
    public String title() {
        return "Toy";
    }

    @Override
    public String draft() {
        return "none";
    }

    @Override
    public String stepsPackage() {
        return ToySteps.class.getPackageName();
    }

    @Override
    public Vocabulary vocabulary() {
        return Vocabulary.of(
                Term.capability("turbo", "Optional."),
                Term.timer("nap", "Undeclared."),
                Term.value("size", "Corrected by the answer 79.", Term.range(0, 9))
                        .orElse(1));
    }

    @Override
    public List<Codec> codecs() {
        return List.of();
    }

    @Override
    public Firmware reference(Settings settings) {
        return firmware(LAWFUL);
    }

    @Override
    public List<Fault> faults() {
        return List.of();
    }

    @Override
    public List<Variant> variants() {
        return List.of();
    }

    @Override
    public List<String> undefined() {
        return List.of();
    }

    @Override
    public List<CapabilityProbe> probes() {
        return List.of(new CapabilityProbe(Set.of("turbo"), session -> {
            session.start(Fields.NONE);
            session.inject("A", new Frame(0, Bytes.of(100)));
        }));
    }

    @Override
    public Map<String, Long> timerLimits() {
        return Map.of("nap", 60_000L);
    }

    @Override
    public List<Walk> walks() {
        return List.of(new Walk("bytes", ToyMoves.class));
    }

    @Override
    public Watcher watcher(Profile profile) {
        return new Watcher() {
            private final Obligations<Bytes> answers = new Obligations<>();

            @Override
            public void timePassed(long now, Findings findings) {
                answers.judge(now, findings);
            }

            @Override
            public long lastDeadline() {
                return answers.lastDeadline();
            }

            @Override
            public void applied(long time, Input input) {}

            @Override
            public Supplier<Description> received(long time, Frame frame) {
                if (frame.data().at(0) >= HIGH && frame.data().at(0) % 2 == 1) {
                    answers.owe(frame.data(), time + 100, "TOY-9-2", () -> "an answer");
                }
                return describe(frame);
            }

            private Supplier<Description> describe(Frame frame) {
                return () -> new Description("Byte", Fields.of("value", frame.data()), Fields.NONE);
            }

            @Override
            public Supplier<Description> sent(Output.Transmission transmission, Findings findings) {
                if (transmission.frame().data().length() != 1) {
                    findings.broken("TOY-9-1", "one byte", "more");
                } else if (transmission.frame().data().at(0) == TURBO) {
                    findings.used("turbo");
                } else if (transmission.frame().data().at(0) == 79) {
                    findings.corrected("size", 2);
                } else if (transmission.frame().data().at(0) == 81) {
                    findings.contradicted("nap", "it naps");
                }
                answers.meet(transmission.frame().data(), findings);
                return describe(transmission.frame());
            }
        };
    }
}
