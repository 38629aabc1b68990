package dev.meshcert.bench;

import dev.meshcert.device.Output;
import org.jspecify.annotations.Nullable;

/**
 * The device did not do what a step expects. Under {@code Then} that breaks the requirement. Under {@code Given},
 * {@code When} or {@code But}, the set-up or the twin stimulus failed, and the scenario is inconclusive.
 */
public final class Unmet extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String expected;
    private final String got;
    private final transient @Nullable Output offending;

    public Unmet(String expected, String got) {
        this(expected, got, null);
    }

    public Unmet(String expected, String got, @Nullable Output offending) {
        super("expected " + expected + ", got " + got, null, false, false);
        this.expected = expected;
        this.got = got;
        this.offending = offending;
    }

    public String expected() {
        return expected;
    }

    public String got() {
        return got;
    }

    public @Nullable Output offending() {
        return offending;
    }
}
