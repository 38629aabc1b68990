package dev.meshcert.umesh.wire;

/** A temporary identifier, which names a node among its neighbours. */
public record Tid(long value) {
    public Tid {
        Dialect.requireInteger(value);
    }

    @Override
    public String toString() {
        return Long.toString(value);
    }
}
