package dev.meshcert.device;

/** Ties a stepped device's clock to the host's, so that it behaves as one that cannot be stepped. */
public final class RealClockDevice extends ForwardingDevice {
    private final long origin;

    public RealClockDevice(Device stepped) {
        super(stepped);
        this.origin = WallClock.millis() - stepped.now();
    }

    @Override
    public Greeting greeting() {
        return super.greeting().withRealClock();
    }

    @Override
    public void apply(Input input) {
        catchUp();
        super.apply(input);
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
        while (now() < present) {
            super.advance(present);
        }
    }
}
