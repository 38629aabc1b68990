package dev.meshcert.cli;

import dev.meshcert.text.Durations;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** Shows how many moves the walks have made. */
final class WalkProgress implements LongConsumer, AutoCloseable {
    private final StatusLine status;
    private final LongSupplier clock;
    private final long began;
    private long moves;

    WalkProgress(PrintWriter out, boolean redraws, LongSupplier clock) {
        this.status = new StatusLine(out, redraws);
        this.clock = clock;
        this.began = clock.getAsLong();
        status.begin(began, "0 moves");
    }

    @Override
    public synchronized void accept(long more) {
        moves += more;
        long now = clock.getAsLong();
        status.update(
                now,
                () -> String.format(
                        Locale.ROOT, "%,d moves in %s", moves, Durations.format((now - began) / 1000 * 1000)));
    }

    @Override
    public void close() {
        status.close();
    }
}
