package dev.meshcert.cli;

import java.io.PrintWriter;
import java.util.function.Supplier;

/** One line that is redrawn on a terminal, and an occasional plain line elsewhere. */
final class StatusLine implements AutoCloseable {
    private static final long REDRAW_MILLIS = 100;
    private static final long PLAIN_LINE_MILLIS = 15_000;

    private final PrintWriter out;
    private final boolean redraws;
    private long lastShown;
    private int drawnLength;

    StatusLine(PrintWriter out, boolean redraws) {
        this.out = out;
        this.redraws = redraws;
    }

    /** The first line of a task, which only a terminal shows. */
    void begin(long now, String line) {
        lastShown = now;
        if (redraws) {
            draw(line);
        }
    }

    void update(long now, Supplier<String> line) {
        if (now - lastShown < (redraws ? REDRAW_MILLIS : PLAIN_LINE_MILLIS)) {
            return;
        }
        lastShown = now;
        if (redraws) {
            draw(line.get());
        } else {
            out.println(line.get());
        }
    }

    private void draw(String line) {
        out.print("\r" + line + " ".repeat(Math.max(0, drawnLength - line.length())));
        out.flush();
        drawnLength = line.length();
    }

    /** Wipes the redrawn line. */
    @Override
    public void close() {
        if (drawnLength > 0) {
            draw("");
            out.print("\r");
        }
    }
}
