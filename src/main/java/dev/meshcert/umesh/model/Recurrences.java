package dev.meshcert.umesh.model;

/** Tells values that recur by chance from values that recur by design. */
final class Recurrences {
    /** The chance of blaming random draws. */
    private static final double RISK = 1e-9;

    private double expected;
    private int seen;

    /** Notes a draw that had this chance of recurring, and tells whether there have now been too many. */
    boolean isOneTooMany(boolean recurred, double chance) {
        expected += Math.min(1, chance);
        if (!recurred) {
            return false;
        }
        seen++;
        // An upper bound on the chance of so many: expected^seen / seen!
        double logBound = 0;
        for (int i = 1; i <= seen; i++) {
            logBound += Math.log(expected / i);
        }
        return logBound < Math.log(RISK);
    }
}
