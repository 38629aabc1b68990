package dev.meshcert.interop.medium;

import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.Stack;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/**
 * Carries frames between devices, on one clock: virtual if every device can be stepped, and otherwise the host's.
 *
 * <p>A device behind an agent does not say when it will next act, and its clock cannot go back, so it must never be
 * stepped past a frame that is still to reach it. One such device can run up to the next known event. Several run in
 * slots as long as the shortest link delay, since nothing that is sent in a slot arrives in it. Callers get control
 * only between slots, so a run is the same however its devices are attached.
 */
public final class Medium {
    private record Arrival(long time, long order, OneWayLink wire, int outages, Frame frame) {}

    private record WakeUp(long time, Station station) {}

    private record Emission(long time, Station station, Output output) {}

    private static final Comparator<Emission> IN_ORDER =
            Comparator.comparingLong(Emission::time).thenComparingInt(emission -> emission.station().index);

    private final FrameRecipients linkLayer;
    private final long slot;
    private final SplittableRandom random;
    private final MediumListener observer;
    private final RealTimePacer pace = new RealTimePacer();
    private final List<Station> blind = new ArrayList<>();
    private final List<Station> real = new ArrayList<>();
    private final PriorityQueue<Arrival> arrivals =
            new PriorityQueue<>(Comparator.comparingLong(Arrival::time).thenComparingLong(Arrival::order));
    private final PriorityQueue<WakeUp> wakeUps = new PriorityQueue<>(Comparator.comparingLong(WakeUp::time));
    private int stations;
    private long departures;
    private long now;

    /** A slot is in milliseconds. A link takes from one slot to two in each direction, unless it is made slower. */
    public Medium(FrameRecipients linkLayer, long slot, long seed, MediumListener observer) {
        this.linkLayer = linkLayer;
        this.slot = slot;
        this.random = new SplittableRandom(seed);
        this.observer = observer;
    }

    /** Adds a device, and gives it a factory reset. */
    public Station add(String name, Device device) {
        Station station = new Station(name, stations++, device, now);
        if (station.clock != Station.Clock.ANNOUNCED) {
            (station.clock == Station.Clock.BLIND ? blind : real).add(station);
        }
        apply(station, new Input.Reset(random.nextInt() >>> 1));
        return station;
    }

    /** Lays a link, which is cut until {@link #setCut} says otherwise. Returns its direction from a to b. */
    public OneWayLink lay(Station a, Station b) {
        OneWayLink out = new OneWayLink(a, a.wires.size(), b, b.wires.size(), slot, random.split());
        OneWayLink back = new OneWayLink(b, /* near= */ out.far, a, /* far= */ out.near, slot, random.split());
        out.cut = true;
        back.cut = true;
        a.wires.add(out);
        b.wires.add(back);
        return out;
    }

    /** Cuts or mends a link, in both directions. */
    public void setCut(OneWayLink wire, boolean cut) {
        boolean wasUp = wire.isUp();
        wire.cut = cut;
        wire.back().cut = cut;
        if (wire.isUp() != wasUp) {
            signal(wire, !wasUp);
            signal(wire.back(), !wasUp);
        }
    }

    /** Starts a station. Its links to running neighbours come up with it. */
    public void start(Station station, Fields configuration) {
        station.running = true;
        List<OneWayLink> raised =
                station.wires.stream().filter(OneWayLink::isUp).toList();
        raised.forEach(wire -> signal(wire, true));
        apply(station, new Input.Start(configuration));
        raised.forEach(wire -> signal(wire.back(), true));
    }

    /** Cuts a station's power, which keeps its storage. It stays stopped until it is started. */
    public void powerOff(Station station) {
        List<OneWayLink> dropped =
                station.wires.stream().filter(OneWayLink::isUp).toList();
        station.running = false;
        apply(station, new Input.Reboot());
        for (OneWayLink wire : dropped) {
            wire.outages++;
            signal(wire.back(), false);
        }
    }

    private void signal(OneWayLink wire, boolean up) {
        if (!up) {
            wire.outages++;
        }
        if (linkLayer == FrameRecipients.POINT_TO_POINT) {
            apply(wire.from(), new Input.Link(wire.near, up, up ? wire.options : Fields.NONE));
        }
    }

    public void act(Station station, Input.Action action) {
        apply(station, action);
    }

    public long now() {
        return now;
    }

    /** The most milliseconds by which the host fell behind a real clock. */
    public long worstLag() {
        return pace.worstLag();
    }

    /** Lets time pass until a condition holds or the deadline's slot is over, and tells whether it holds. */
    public boolean runUntil(long deadline, BooleanSupplier condition) {
        pace.resumeAt(now + slot);
        long end = slotEnd(deadline);
        while (!condition.getAsBoolean()) {
            if (now >= end) {
                return false;
            }
            Shutdown.check();
            runNextInstant(end);
            while (now < slotEnd(now)) {
                runNextInstant(slotEnd(now));
            }
        }
        return true;
    }

    private long slotEnd(long time) {
        return time + Math.floorMod(-time, slot);
    }

    private void runNextInstant(long limit) {
        long next = Math.min(limit, nextKnownEvent());
        List<Emission> emissions = new ArrayList<>();
        if (!real.isEmpty()) {
            next = Math.min(next, now + Math.min(slot, RealTimePacer.POLL_MILLIS));
            pace.waitUntil(next);
        }
        if (blind.size() == 1) {
            advance(blind.get(0), next, emissions);
            next = blind.get(0).time();
        } else if (!blind.isEmpty()) {
            next = Math.min(next, slotEnd(now + 1));
        }
        now = next;
        blind.forEach(station -> catchUp(station, emissions));
        while (!wakeUps.isEmpty() && wakeUps.element().time() <= now) {
            catchUp(wakeUps.remove().station(), emissions);
        }
        if (!real.isEmpty()) {
            pace.pollIfDue(now, () -> real.forEach(station -> advance(station, station.time(), emissions)));
        }
        emissions.sort(IN_ORDER);
        emissions.forEach(this::emit);
        while (!arrivals.isEmpty() && arrivals.element().time() <= now) {
            deliver(arrivals.remove());
        }
    }

    private long nextKnownEvent() {
        return Math.min(
                arrivals.isEmpty() ? Stack.NEVER : arrivals.element().time(),
                wakeUps.isEmpty() ? Stack.NEVER : wakeUps.element().time());
    }

    private void catchUp(Station station, List<Emission> emissions) {
        while (station.clock != Station.Clock.REAL && station.time() < now) {
            advance(station, now, emissions);
        }
    }

    private void advance(Station station, long until, List<Emission> emissions) {
        call(station, () -> station.device.advance(until + station.offset));
        emissions.addAll(drain(station));
    }

    private void deliver(Arrival arrival) {
        OneWayLink wire = arrival.wire();
        if (wire.outages == arrival.outages()) {
            Frame frame = arrival.frame();
            apply(wire.to(), new Input.Receive(linkLayer == FrameRecipients.SHARED ? frame : frame.withLink(wire.far)));
        }
    }

    private void apply(Station station, Input input) {
        List<Emission> before = new ArrayList<>();
        catchUp(station, before);
        before.forEach(this::emit);
        call(station, () -> station.device.apply(input));
        // On a real clock, the reply also brings what the device did before it took the input.
        List<Emission> drained = drain(station);
        boolean restart = input instanceof Input.Reset || input instanceof Input.Reboot;
        int earlier = 0;
        while (earlier < drained.size()
                && (restart || drained.get(earlier).output().time() < station.device.now())) {
            Emission emission = drained.get(earlier++);
            if (!(input instanceof Input.Reset)) {
                emit(emission);
            }
        }
        observer.applied(now, station, input);
        drained.subList(earlier, drained.size()).forEach(this::emit);
    }

    private void call(Station station, Runnable call) {
        try {
            call.run();
        } catch (DeviceException e) {
            // Its last words may tell why. Frames from a troubled device are not to be trusted.
            drain(station).stream()
                    .filter(emission -> emission.output() instanceof Output.Log)
                    .forEach(this::emit);
            observer.troubled(station, e);
            throw e;
        }
    }

    private List<Emission> drain(Station station) {
        long deadline = station.nextDeadline();
        if (deadline != station.wakeUp && deadline != Stack.NEVER) {
            wakeUps.add(new WakeUp(deadline, station));
        }
        station.wakeUp = deadline;
        List<Emission> emissions = new ArrayList<>();
        for (Output output : station.device.drain()) {
            long time = station.clock == Station.Clock.REAL ? now : output.time() - station.offset;
            emissions.add(new Emission(time, station, output));
        }
        return emissions;
    }

    private void emit(Emission emission) {
        List<FrameDelivery> passages = List.of();
        if (emission.output() instanceof Output.Transmission sent) {
            passages = linkLayer.carry(emission.station(), sent.frame(), emission.time());
            for (FrameDelivery passage : passages) {
                if (!passage.lost()) {
                    OneWayLink wire = passage.wire();
                    arrivals.add(new Arrival(passage.arrival(), departures++, wire, wire.outages, sent.frame()));
                }
            }
        }
        observer.emitted(emission.time(), emission.station(), emission.output(), passages);
    }
}
