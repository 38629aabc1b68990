package dev.meshcert.text;

import java.math.BigDecimal;

/** Lengths of time as a failure or a progress line words them. */
public final class Durations {
    private Durations() {}

    /** For example "12 ms", "1.1 s" or "4 min 30 s". */
    public static String format(long millis) {
        if (millis < 1000) {
            return millis + " ms";
        }
        if (millis < 120_000) {
            return BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString() + " s";
        }
        long seconds = millis / 1000;
        return seconds / 60 + " min" + (seconds % 60 == 0 ? "" : " " + seconds % 60 + " s");
    }
}
