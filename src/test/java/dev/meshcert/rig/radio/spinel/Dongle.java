package dev.meshcert.rig.radio.spinel;

import dev.meshcert.testing.Pty;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A stand-in radio on a serial port. Closing it pulls the plug. */
public final class Dongle implements AutoCloseable {
    private final List<StandInRadio> air;
    private final Pty port;
    private final StandInRadio radio;
    private volatile boolean closed;

    public Dongle(Path path) {
        this(path, new ArrayList<>());
    }

    private Dongle(Path path, List<StandInRadio> air) {
        this.air = air;
        port = new Pty(path);
        radio = new StandInRadio(air, bytes -> port.write(bytes.toArray()));
        Thread thread = new Thread(() -> {
            while (!closed) {
                radio.take(port.read(20));
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    /** Plugs in another, within its range. */
    public Dongle neighbour(Path path) {
        return new Dongle(path, air);
    }

    public Path path() {
        return port.path();
    }

    StandInRadio radio() {
        return radio;
    }

    @Override
    public void close() {
        closed = true;
        radio.unplug();
        port.close();
    }
}
