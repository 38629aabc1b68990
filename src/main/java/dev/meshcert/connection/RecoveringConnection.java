package dev.meshcert.connection;

import dev.meshcert.bench.Observations;
import dev.meshcert.bench.Session;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.Shutdown;
import dev.meshcert.device.WallClock;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.Printable;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one device open for a run. It opens a lost device again, until losses have cost the time allowed for
 * recovery; so a run goes on after a crash, yet ends soon after a device is gone.
 */
public final class RecoveringConnection implements AutoCloseable {

    private final Rig rig;
    private final Optional<Protocol> wanted;
    private final List<String> troubles = new ArrayList<>();
    private final List<String> notices = new ArrayList<>();
    private final Prober prober = new Prober(this);
    private final ShownClaims shown = new ShownClaims();
    private @Nullable Profile profile;
    private boolean shownMore;
    private boolean probed;
    private boolean borrowed;
    private @Nullable Device device;
    private @Nullable Greeting greeting;
    private @Nullable String abandoned;
    private String lastLoss = "";
    private long millisWasted;

    private RecoveringConnection(Rig rig, Optional<Protocol> wanted) {
        this.rig = rig;
        this.wanted = wanted;
    }

    /**
     * Opens the device. One that cannot be reached gives a connection without a greeting.
     *
     * @throws UsageException when it speaks another protocol than the one wanted
     */
    public static RecoveringConnection open(Rig rig, Optional<Protocol> asked) {
        Optional<Protocol> wanted = asked.or(rig.connector()::protocol);
        RecoveringConnection connection = new RecoveringConnection(rig, wanted);
        try {
            Device device = rig.connector().connect(wanted);
            String spoken = device.greeting().protocol();
            if (!wanted.map(protocol -> protocol.name().equals(spoken))
                    .orElse(Protocols.find(spoken).isPresent())) {
                device.close();
                throw new UsageException("the device speaks '" + Printable.shortened(spoken, 40) + "', "
                        + wanted.map(protocol -> "not " + protocol.name()).orElse("which this suite does not know"));
            }
            connection.device = device;
            connection.greeting = device.greeting();
        } catch (DeviceLostException e) {
            connection.abandon("the device could not be reached: " + e.reason());
        }
        return connection;
    }

    /** Like {@link #assuming(Claims)}, but no wait goes beyond an instant on the device's clock. */
    public RecoveringConnection assuming(Claims changes, long deadline) {
        RecoveringConnection trial = assuming(changes);
        trial.device = device == null
                ? null
                : new ForwardingDevice(device) {
                    @Override
                    public void advance(long until) {
                        if (now() >= deadline) {
                            throw new RefusedException("the time for this trial is up");
                        }
                        super.advance(Math.min(until, deadline));
                    }
                };
        return trial;
    }

    /** The same open device under other declarations. It never opens the device again, and leaves this one's findings alone. */
    public RecoveringConnection assuming(Claims changes) {
        RecoveringConnection trial = new RecoveringConnection(
                rig.withOverrides(rig.overrides().overriddenBy(shown.claims()).overriddenBy(changes)), wanted);
        trial.greeting = greeting;
        trial.device = device;
        trial.probed = true;
        trial.borrowed = true;
        return trial;
    }

    public Rig rig() {
        return rig;
    }

    public Optional<Greeting> greeting() {
        return Optional.ofNullable(greeting);
    }

    /** The one that the device speaks, or else the one that was wanted. */
    public Optional<Protocol> protocol() {
        return greeting().flatMap(known -> Protocols.find(known.protocol())).or(() -> wanted);
    }

    /** What is declared, corrected by what the device has shown so far. */
    public Optional<Profile> profile() {
        if (profile == null && greeting != null) {
            profile = new Profile(
                    protocol().orElseThrow(),
                    greeting,
                    rig.overrides().overriddenBy(shown.claims()),
                    rig.keys(),
                    greeting.steppedClock() ? 0 : rig.tolerance());
        }
        return Optional.ofNullable(profile);
    }

    /** Provokes the optional features that are not declared, and then takes those that showed as declared. */
    public void probe(long seed) {
        if (greeting != null && (!probed || shownMore)) {
            prober.probe(seed);
        }
        probed = true;
        shownMore = false;
    }

    /** A session on the open device, under the present profile. It starts with what the device logged in the probes. */
    public TimedSession begin(Device open, long seed) {
        TimedDevice timed = new TimedDevice(open, prober.takeLog());
        Profile known = profile().orElseThrow();
        // A device that is never reset remembers the peers, ids and counters of the last session with this seed.
        long own = known.can(Controls.RESET) ? seed : new SplittableRandom().nextLong();
        return new TimedSession(
                timed, new Session(timed, known, protocol().orElseThrow().watcher(known), own), own);
    }

    /** Learns from what the model saw. */
    public void observe(Observations seen) {
        if (shown.learn(seen, protocol().orElseThrow(), profile().orElseThrow())) {
            profile = null;
            shownMore = true;
        }
    }

    /** Whether the profile has changed since the last probe, so that what was judged under it must be judged again. */
    public boolean hasShownMore() {
        return shownMore;
    }

    public ShownClaims shown() {
        return shown;
    }

    /** Something for the report that changes no verdict. */
    public void note(String notice) {
        notices.add(notice);
    }

    public List<String> notices() {
        return Stream.concat(notices.stream(), shown.notices().stream()).toList();
    }

    /** Records a loss or a crash, and passes over anything else. Tells whether the device had only paused. */
    public boolean troubled(String during, @Nullable DeviceException trouble, TimedDevice timed) {
        if (trouble instanceof DeviceLostException lost) {
            long millisToNotice = timed.millisSinceLastAnswer();
            if (recovers(during, lost)) {
                return true;
            }
            lost(during, lost.reason(), millisToNotice);
        } else if (trouble instanceof DisturbedException disturbed && disturbed.rebooted()) {
            crashed(during, disturbed.reason());
        }
        return false;
    }

    /**
     * Asks a device on a real clock once more after a timeout, and tells whether it answers without having restarted.
     * Then it, or its host, had only paused. One that has to be opened again has hung.
     */
    public boolean recovers(String during, DeviceLostException loss) {
        if (!loss.timedOut()
                || device == null
                || device.greeting().steppedClock()
                || millisWasted >= rig.timeouts().recovery()) {
            return false;
        }
        try {
            device.advance(device.now());
            device.drain();
        } catch (DeviceException e) {
            return false;
        }
        millisWasted += rig.timeouts().reply();
        note("the device paused in " + during + ", and then went on: " + loss.reason());
        return true;
    }

    /** The open device, or nothing once the run has given up on it. */
    public Optional<Device> device() {
        if (abandoned == null && Shutdown.requested()) {
            abandon("the run was interrupted");
        }
        if (abandoned == null && device == null) {
            reopen();
        }
        return abandoned == null ? Optional.ofNullable(device) : Optional.empty();
    }

    private void reopen() {
        if (borrowed || millisWasted >= rig.timeouts().recovery()) {
            abandon("the device was lost too often to go on; last, " + lastLoss);
            return;
        }
        long began = WallClock.millis();
        try {
            device = rig.connector().reconnect(wanted);
            if (!device.greeting().equals(greeting)) {
                abandon("the device was lost (" + lastLoss + "), and came back with another greeting");
            }
        } catch (DeviceLostException e) {
            abandon("the device was lost (" + lastLoss + "), and did not come back: " + e.reason());
        }
        millisWasted += WallClock.millis() - began;
    }

    /** Closes the device after a loss that took this long to notice. The next call for it opens it again. */
    public void lost(String during, String cause, long millisToNotice) {
        long began = WallClock.millis();
        close();
        millisWasted += millisToNotice + WallClock.millis() - began;
        lastLoss = cause;
        if (Shutdown.requested()) {
            abandon("the run was interrupted");
        } else {
            troubles.add("the device was lost in " + during + ": " + cause);
        }
    }

    public void crashed(String during, String cause) {
        troubles.add(cause + " in " + during);
    }

    private void abandon(String reason) {
        abandoned = Shutdown.requested() ? "the run was interrupted" : reason;
        troubles.add(abandoned);
    }

    /** Why there is no device any more. */
    public String whyAbandoned() {
        return String.valueOf(abandoned);
    }

    public List<String> troubles() {
        return List.copyOf(troubles);
    }

    @Override
    public void close() {
        if (device != null) {
            device.close();
            device = null;
        }
    }
}
