package dev.meshcert.run.cucumber;

import io.cucumber.core.eventbus.UuidGenerator;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** Ids for Cucumber's events. Its random ones are slow to start, and its counted ones last for 255 runs a process. */
public final class CountedIds implements UuidGenerator {
    private static final AtomicLong COUNT = new AtomicLong();

    @Override
    public UUID generateId() {
        return new UUID(0, COUNT.incrementAndGet());
    }
}
