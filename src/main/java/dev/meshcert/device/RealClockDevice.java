package dev.meshcert.device;

import java.util.List;

/** Ties a stepped device's clock to the host's, so that it behaves as one that cannot be stepped. */
public final class RealClockDevice implements Device {
    private final Device stepped;
    private final long origin;

    public RealClockDevice(Device stepped) {
        this.stepped = stepped;
        this.origin = WallClock.millis() - stepped.now();
    }

    @Override
    public Greeting greeting() {
        Greeting own = stepped.greeting();
        return new Greeting(own.protocol(), own.name(), own.version(), false, own.controls(), own.claims());
    }

    @Override
    public void apply(Input input) {
        catchUp();
        stepped.apply(input);
    }

    /** Waits a millisecond at most, since it cannot tell when an output is due. */
    @Override
    public void advance(long until) {
        if (until > now()) {
            WallClock.sleep(1);
        }
        catchUp();
    }

    private void catchUp() {
        long present = WallClock.millis() - origin;
        while (stepped.now() < present) {
            stepped.advance(present);
        }
    }

    @Override
    public long now() {
        return stepped.now();
    }

    @Override
    public List<Output> drain() {
        return stepped.drain();
    }

    @Override
    public void close() {
        stepped.close();
    }
}
