package dev.meshcert.mle.contract;

/** The ids of the requirements that are watched on every frame. */
public final class Rules {
    public static final String COUNTER_NEVER_REPEATS = "MLE-4-1";
    public static final String SECURITY_FORMAT = "MLE-4-d1";
    public static final String COMMAND_FORMAT = "MLE-5-d1";
    public static final String VALUE_FORMATS = "MLE-6-d1";
    public static final String NEW_CHALLENGE = "MLE-6.4-1";
    public static final String ONE_LINK_QUALITY = "MLE-6.8-1";
    public static final String LINK_QUALITY_FORMAT = "MLE-6.8-d1";
    public static final String ONLY_PARAMETERS = "MLE-6.9-1";
    public static final String PORT = "MLE-7-1";
    public static final String ONE_HOP = "MLE-7-2";
    public static final String SECURED = "MLE-7-3";
    public static final String AUTHENTIC = "MLE-7-d1";
    public static final String UPDATE_HOP_LIMIT = "MLE-7-d2";
    public static final String DISCARDS_FORWARDED = "MLE-8-1";
    public static final String IGNORES_UNSECURED = "MLE-8-3";
    public static final String DISCARDS_REPLAYED = "MLE-8-5";
    public static final String DISCARDS_FORGED = "MLE-8-d1";
    public static final String NO_LINK_SECURITY = "MLE-9-2";
    public static final String TLV_NUMBERS = "MLE-11.3-d1";

    private Rules() {}
}
