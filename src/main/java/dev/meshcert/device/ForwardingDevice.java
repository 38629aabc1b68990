package dev.meshcert.device;

import java.util.List;

/** A device that passes every call on. A wrapper overrides the calls that it changes. */
public class ForwardingDevice implements Device {
    private final Device inner;

    public ForwardingDevice(Device inner) {
        this.inner = inner;
    }

    @Override
    public Greeting greeting() {
        return inner.greeting();
    }

    @Override
    public void apply(Input input) {
        inner.apply(input);
    }

    @Override
    public void advance(long until) {
        inner.advance(until);
    }

    @Override
    public long now() {
        return inner.now();
    }

    @Override
    public List<Output> drain() {
        return inner.drain();
    }

    @Override
    public void close() {
        inner.close();
    }

    /** The device that is wrapped. */
    public final Device inner() {
        return inner;
    }
}
