package dev.meshcert.umesh.wire;

/** The types of constraints and route properties. The field has four bits, so other numbers occur. */
public final class Metric {
    public static final int HOPS = 0;
    public static final int COST = 1;
    public static final int BANDWIDTH = 2;
    public static final int MAX_COST = 127;

    private Metric() {}

    public static String name(int type) {
        return switch (type) {
            case HOPS -> "hops";
            case COST -> "cost";
            case BANDWIDTH -> "bandwidth";
            default -> "type " + type;
        };
    }
}
