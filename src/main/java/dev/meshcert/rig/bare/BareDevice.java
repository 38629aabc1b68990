package dev.meshcert.rig.bare;

import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.device.WallClock;
import dev.meshcert.rig.ResetCommand;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Firmware without the agent. It cannot be stopped, so it is not listened to until a scenario starts it, and the reset
 * command runs only then: a scenario thus sees the device's first frames after its boot.
 */
final class BareDevice implements Device {
    private final BareRigSettings settings;
    private final Greeting greeting;
    private final SilenceDetector silence;
    private final Set<Integer> raised = new HashSet<>();
    private final List<Output> outputs = new ArrayList<>();
    private MediumReader reader;
    private boolean started;
    private boolean heardEarly;
    private int lastLink;
    private long lastSent;
    private long now = WallClock.millis();

    BareDevice(BareRigSettings settings, Greeting greeting, SilenceDetector silence, long patience) {
        this.settings = settings;
        this.greeting = greeting;
        this.silence = silence;
        this.reader = new MediumReader(settings.wiring().suiteEnd(patience));
    }

    @Override
    public Greeting greeting() {
        return greeting;
    }

    @Override
    public void apply(Input input) {
        collect(0);
        if (input instanceof Input.Reset) {
            started = false;
            heardEarly = false;
            raised.clear();
            outputs.clear();
            silence.scenarioBegins();
        } else if (input instanceof Input.Start) {
            start();
        } else if (input instanceof Input.Link link) {
            raise(link);
        } else if (input instanceof Input.Receive receive) {
            if (receive.frames().size() > 1) {
                throw UnsupportedException.lacking(Controls.BATCH);
            }
            // Where it cannot be reset, steps put it in order before the start, and need to hear its answers.
            heardEarly = !started && settings.reset().isEmpty();
            receive.frames().forEach(this::send);
        } else {
            throw UnsupportedException.lacking(input instanceof Input.Action action ? action.name() : Controls.REBOOT);
        }
    }

    // Frames that wait in two sockets at once are read in any order, so each gets time to be taken.
    private void send(Frame frame) {
        while (frame.link() != lastLink && now < lastSent + settings.spacing()) {
            collect(lastSent + settings.spacing() - now);
        }
        try {
            reader.send(frame);
        } catch (DisturbedException undelivered) {
            silence.lasted(WallClock.millis() - now);
            throw undelivered;
        }
        now = WallClock.millis();
        lastSent = now;
        lastLink = frame.link();
    }

    private void raise(Input.Link link) {
        if (!link.up() || !link.options().equals(Fields.NONE)) {
            throw UnsupportedException.lacking(Controls.LINK);
        }
        if (link.link() >= Math.max(1, settings.wiring().links())) {
            throw new UnsupportedException("needs link " + link.link() + ", which the rig file lacks");
        }
        raised.add(link.link());
    }

    private void start() {
        settings.reset().ifPresent(this::reset);
        started = true;
        heardEarly = false;
        if (settings.reset().isPresent()) {
            awaitBoot();
        }
    }

    private void reset(ResetCommand command) {
        if (settings.wiring().closesForReset()) {
            reader.close();
            command.run();
            reader = new MediumReader(settings.wiring().suiteEnd(settings.patience()));
        } else {
            command.run();
        }
        collect(0);
    }

    // A frame shows that the boot is over, and it may need a prompt answer. The scenario starts at its time.
    private void awaitBoot() {
        long bootedBy = now + settings.boot();
        while (outputs.isEmpty() && now < bootedBy) {
            collect(bootedBy - now);
        }
        if (!outputs.isEmpty()) {
            now = outputs.get(0).time();
        }
    }

    @Override
    public void advance(long until) {
        int before = outputs.size();
        do {
            collect(until - WallClock.millis());
        } while (outputs.size() == before && now < until);
    }

    private void collect(long timeout) {
        long before = now;
        List<Output.Transmission> heard = reader.take(timeout);
        for (Output.Transmission sent : heard) {
            if (isHeard(sent.frame().link())) {
                outputs.add(new Output.Transmission(Math.max(before, sent.time()), sent.frame()));
            }
        }
        now = WallClock.millis();
        if (!heard.isEmpty()) {
            silence.broken();
        } else if (timeout > 0) {
            silence.lasted(now - before);
        }
    }

    // The device's links are always up, but on one that the scenario has not raised nobody listens.
    private boolean isHeard(int link) {
        return heardEarly || (started && (settings.wiring().links() == 0 || raised.contains(link)));
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public List<Output> drain() {
        List<Output> drained = List.copyOf(outputs);
        outputs.clear();
        return drained;
    }

    @Override
    public void close() {
        reader.close();
    }
}
