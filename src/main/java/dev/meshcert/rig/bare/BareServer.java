package dev.meshcert.rig.bare;

import dev.meshcert.device.Device;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.device.RealClockDevice;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.device.WallClock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;

/** Runs a simulated device as unchanged firmware would run: started for good, in real time, on a medium. */
public final class BareServer implements AutoCloseable {
    /** Lets the reset command end before the device speaks, as a real boot does. */
    private static final long BOOT_MILLIS = 250;

    private static final long BUTTON_POLL_MILLIS = 10;

    private final SimulatedDevice stepped;
    private final Device device;
    private final Fields configuration;
    private final int links;
    private final MediumReader reader;

    /** The place is as {@link Wiring#deviceEnd} takes it. */
    public BareServer(SimulatedDevice stepped, Fields configuration, Wiring wiring, Optional<String> place) {
        this.stepped = stepped;
        this.device = new RealClockDevice(stepped);
        this.configuration = configuration;
        this.links = wiring.links();
        wipe();
        boot();
        this.reader = new MediumReader(wiring.deviceEnd(place));
    }

    /** Serves until the medium breaks or the thread is interrupted. Creating the file presses the reset button. */
    public void serve(Optional<Path> resetButton) {
        long longestWait = resetButton.isPresent() ? BUTTON_POLL_MILLIS : Long.MAX_VALUE;
        boolean idle = false;
        while (true) {
            if (resetButton.filter(Files::exists).isPresent()) {
                wipe();
                var unused = resetButton.get().toFile().delete();
                WallClock.sleep(BOOT_MILLIS);
                reader.take(0);
                boot();
            }
            try {
                reader.take(idle ? Math.min(longestWait, stepped.nextDeadline() - device.now()) : 0)
                        .forEach(heard -> device.apply(new Input.Receive(heard.frame())));
                device.advance(device.now());
            } catch (DisturbedException crash) {
                boot();
            }
            List<Output> outputs = device.drain();
            outputs.forEach(this::transmit);
            // Sending takes time, in which a timer may fall due.
            idle = outputs.isEmpty();
        }
    }

    private void wipe() {
        device.apply(new Input.Reset(ThreadLocalRandom.current().nextLong()));
        device.drain();
    }

    private void boot() {
        for (int link = 0; link < links; link++) {
            device.apply(new Input.Link(link, true, Fields.NONE));
        }
        device.apply(new Input.Start(configuration));
    }

    private void transmit(Output output) {
        try {
            if (output instanceof Output.Transmission sent) {
                reader.send(sent.frame());
            }
        } catch (UnsupportedException e) {
            // A link layer drops what it cannot carry.
        }
    }

    @Override
    public void close() {
        reader.close();
    }
}
