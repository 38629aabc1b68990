package dev.meshcert.device;

import java.util.Map;
import java.util.random.RandomGenerator;

/** A platform that passes every call on. A wrapper overrides the calls that it changes. */
public class ForwardingPlatform implements Platform {
    private final Platform inner;

    public ForwardingPlatform(Platform inner) {
        this.inner = inner;
    }

    @Override
    public long now() {
        return inner.now();
    }

    @Override
    public RandomGenerator random() {
        return inner.random();
    }

    @Override
    public Map<String, String> storage() {
        return inner.storage();
    }

    @Override
    public void transmit(Frame frame) {
        inner.transmit(frame);
    }

    @Override
    public void report(String event, Fields fields) {
        inner.report(event, fields);
    }
}
