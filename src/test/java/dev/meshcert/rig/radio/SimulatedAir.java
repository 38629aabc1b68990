package dev.meshcert.rig.radio;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.lowpan.MacHeader;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.RigCheck;
import dev.meshcert.rig.bare.Medium;
import dev.meshcert.run.DeviceRun;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import io.cucumber.plugin.event.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;

/** A bare MLE device and the suite's radio, with air between them that loses frames, all on the device's own clock. */
final class SimulatedAir extends ForwardingDevice implements RadioCarrier {
    static final Ipv6Address ADDRESS = Ipv6Address.parse("fe80::11:2233:4455:6601");
    static final Fields KEYS = Fields.of("key", "c0c1c2c3c4c5c6c7c8c9cacbcccdcecf")
            .with(RadioNetwork.LINK_KEY, "d0d1d2d3d4d5d6d7d8d9dadbdcdddedf");
    static final Protocol MLE = Protocols.named("mle");

    private static final Fields CONFIGURATION =
            Fields.of("key", KEYS.text("key")).with("address", ADDRESS.bytes());

    /**
     * How the bench is.
     *
     * @param oneAddress whether the suite's radio is a dongle, and not a socket
     * @param resets whether the rig has a reset command
     */
    record Bench(double loss, boolean oneAddress, boolean needsAcks, boolean resets, long seed) {
        static Bench losing(double loss, long seed) {
            return new Bench(loss, false, true, true, seed);
        }
    }

    final Radio suite = new Radio();
    final Radio device = new Radio();

    /** Frames that are lost besides the random ones. */
    Predicate<Bytes> jammed = frame -> false;

    /** What the device's MAC does about a frame that it had to give up. */
    Runnable onMissingAck = () -> {};

    private final Bench bench;
    private final RandomGenerator random;
    private final RadioWiring wiring;
    private final Greeting greeting;
    private final List<Output> heard = new ArrayList<>();
    private final List<Frame> arrived = new ArrayList<>();
    private boolean started;
    private boolean hostStalls;
    private long stalledUntil;

    SimulatedAir(String specimen, Bench bench) {
        this(new ReferenceConnector(specimen, Fields.NONE).simulate(MLE), bench);
    }

    private SimulatedAir(Device simulated, Bench bench) {
        super(simulated);
        this.bench = bench;
        random = new SplittableRandom(bench.seed());
        wiring = new RadioWiring(
                this,
                new RadioNetwork(
                        15,
                        0xface,
                        5,
                        Bytes.of(1),
                        Optional.of(KEYS.bytes(RadioNetwork.LINK_KEY)),
                        List.of(KEYS.bytes("key")),
                        true,
                        bench.needsAcks()),
                ADDRESS);
        Set<String> controls = new TreeSet<>(wiring.controls());
        if (bench.resets()) {
            controls.add(Controls.RESET);
        }
        greeting = simulated.greeting().withRealClock().withControls(controls);
        suite.medium = wiring.suiteEnd(0);
        device.medium = wiring.serving(this, simulated, CONFIGURATION).deviceEnd(Optional.empty());
        restart(bench.seed());
    }

    Rig rig() {
        Device onAir = wiring.wrap(this);
        return new Rig(
                "simulated air",
                List.of(),
                wanted -> onAir,
                Claims.NONE.withValue("address", ADDRESS),
                KEYS,
                Map.of(),
                Timeouts.DEFAULT,
                Rig.DEFAULT_TOLERANCE);
    }

    /** Plans the rules with these ids, or all. */
    DeviceRun plan(RunListener listener, String... ids) {
        Catalog catalog = Catalog.of(MLE);
        return new DeviceRun(
                catalog,
                Selection.of(List.of(catalog), List.of(ids)).rules(catalog),
                RecoveringConnection.open(rig(), Optional.of(MLE)),
                RunOptions.of(bench.seed(), false).withoutTraces(),
                listener);
    }

    /** For so long the device only acknowledges frames. The suite may stand still with it. */
    void stall(boolean withHost, long millis) {
        hostStalls = withHost;
        stalledUntil = now() + millis;
    }

    void restart(long seed) {
        super.apply(new Input.Reset(seed));
        super.drain();
        super.apply(new Input.Start(CONFIGURATION));
    }

    @Override
    public Greeting greeting() {
        return greeting;
    }

    @Override
    public void apply(Input input) {
        if (input instanceof Input.Reset) {
            started = false;
            heard.clear();
        } else if (input instanceof Input.Start) {
            if (bench.resets()) {
                restart(random.nextLong());
            }
            started = true;
        } else if (input instanceof Input.Receive receive && receive.frames().size() == 1) {
            suite.medium.send(receive.frames().get(0));
            flush();
        } else {
            throw UnsupportedException.lacking(input instanceof Input.Action action ? action.name() : "configure");
        }
    }

    @Override
    public void advance(long until) {
        int before = heard.size();
        do {
            super.advance(now() < stalledUntil ? Math.min(until, stalledUntil) : until);
            while (hostStalls && now() < stalledUntil) {
                super.advance(stalledUntil);
            }
            flush();
        } while (heard.size() == before && now() < until);
    }

    private void flush() {
        if (now() < stalledUntil) {
            return;
        }
        List<Frame> frames = List.copyOf(arrived);
        arrived.clear();
        try {
            frames.forEach(frame -> super.apply(new Input.Receive(frame)));
        } catch (DisturbedException crash) {
            restart(random.nextLong());
        }
        for (Output output : super.drain()) {
            if (output instanceof Output.Transmission sent) {
                device.medium.send(sent.frame());
            }
        }
    }

    @Override
    public List<Output> drain() {
        List<Output> drained = List.copyOf(heard);
        heard.clear();
        return drained;
    }

    @Override
    public void close() {}

    @Override
    public Transceiver suiteEnd(RadioNetwork network, long patience) {
        return suite;
    }

    @Override
    public Transceiver deviceEnd(RadioNetwork network, Optional<String> place) {
        return device;
    }

    @Override
    public List<RigCheck> checks(RadioNetwork network) {
        return List.of();
    }

    @Override
    public String advice() {
        return "the air is simulated";
    }

    final class Radio implements Transceiver {
        /** So many transmissions to come find the channel busy. */
        int busy;

        boolean restarted;

        private Medium medium;
        private List<Bytes> inbox = List.of();
        private long address;
        private boolean hearsAll;
        private boolean acknowledged;
        private int failures;

        @Override
        public Result transmit(Bytes frame) {
            if (busy > 0) {
                busy--;
                return Result.CHANNEL_BUSY;
            }
            boolean answered = !isLost(frame) && (equals(suite) ? device : suite).hear(frame) && !isLost(Bytes.EMPTY);
            boolean failed = MacHeader.asksForAck(frame) && !answered;
            failures = failed ? failures + 1 : 0;
            if (equals(device) && failures == 4) {
                failures = 0;
                onMissingAck.run();
            }
            return failed ? Result.NOT_ACKNOWLEDGED : Result.SENT;
        }

        private boolean isLost(Bytes frame) {
            return jammed.test(frame) || random.nextDouble() < bench.loss();
        }

        /** Tells whether it acknowledges the frame. */
        boolean hear(Bytes frame) {
            boolean own = frame.length() > 12
                    && frame.slice(5, 13)
                            .equals(new ByteWriter().littleEndian(8, address).toBytes());
            if (filters() && !hearsAll && !own && MacHeader.asksForAck(frame)) {
                return false;
            }
            acknowledged = false;
            inbox = List.of(frame);
            for (Frame datagram : medium.receive(0)) {
                if (equals(device)) {
                    arrived.add(datagram);
                } else if (started) {
                    heard.add(new Output.Transmission(now(), datagram));
                }
            }
            return filters() ? !hearsAll : acknowledged;
        }

        @Override
        public List<Bytes> receive(int timeoutMillis) {
            return inbox;
        }

        @Override
        public boolean filters() {
            return bench.oneAddress() && equals(suite);
        }

        @Override
        public void takeAddress(long eui64) {
            address = eui64;
        }

        @Override
        public void hearAll(boolean all) {
            hearsAll = all;
        }

        @Override
        public void acknowledge(int sequence) {
            acknowledged = true;
        }

        @Override
        public boolean hasRestarted() {
            boolean was = restarted;
            restarted = false;
            return was;
        }

        @Override
        public long now() {
            return SimulatedAir.this.now();
        }

        @Override
        public void pause(long millis) {}

        @Override
        public void close() {}
    }
}
