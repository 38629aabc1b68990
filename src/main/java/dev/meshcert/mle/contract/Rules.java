package dev.meshcert.mle.contract;

/** The ids of the requirements that the model judges. */
public final class Rules {
    public static final String RECEIVE_STATE = "MLE-3-d1";
    public static final String TRANSMIT_STATE = "MLE-3-d2";
    public static final String REPORTED_STATE = "MLE-3-d3";
    public static final String ANSWERS_ON_LINK = "MLE-3-d4";
    public static final String COUNTER_NEVER_REPEATS = "MLE-4-1";
    public static final String SEPARATE_KEYS = "MLE-4-2";
    public static final String SECURITY_FORMAT = "MLE-4-d1";
    public static final String COMMAND_FORMAT = "MLE-5-d1";
    public static final String ANY_TLV_ORDER = "MLE-5-d2";
    public static final String UNASSIGNED_COMMAND = "MLE-5-d3";
    public static final String VALUE_FORMATS = "MLE-6-d1";
    public static final String TIMEOUT = "MLE-6.3-d1";
    public static final String NEW_CHALLENGE = "MLE-6.4-1";
    public static final String RANDOM_CHALLENGE = "MLE-6.4-d1";
    public static final String CHECKS_RESPONSE = "MLE-6.4-d2";
    public static final String OVERLAPPING_REQUESTS = "MLE-6.4-d3";
    public static final String RESPONSE_IS_COPY = "MLE-6.5-d1";
    public static final String ONE_LINK_QUALITY = "MLE-6.8-1";
    public static final String CORRECTS = "MLE-6.8-3";
    public static final String LINK_QUALITY_FORMAT = "MLE-6.8-d1";
    public static final String SHORT_ADDRESS_LISTS = "MLE-6.8-d3";
    public static final String ONLY_PARAMETERS = "MLE-6.9-1";
    public static final String MULTICASTS_UPDATES = "MLE-6.9-2";
    public static final String APPLIES_UPDATES = "MLE-6.9-d1";
    public static final String PARAMETER_FORMAT = "MLE-6.9-d2";
    public static final String WAITS_WITH_OWN_VALUE = "MLE-6.9-d4";
    public static final String GIVES_PARAMETERS = "MLE-6.10-d1";
    public static final String PORT = "MLE-7-1";
    public static final String ONE_HOP = "MLE-7-2";
    public static final String SECURED = "MLE-7-3";
    public static final String RESPONSE_DELAY = "MLE-7-4";
    public static final String AUTHENTIC = "MLE-7-d1";
    public static final String UPDATE_HOP_LIMIT = "MLE-7-d2";
    public static final String RETRANSMISSION = "MLE-7-d3";
    public static final String DISCARDS_FORWARDED = "MLE-8-1";
    public static final String IGNORES_MIXED_UPDATE = "MLE-8-2";
    public static final String IGNORES_UNSECURED = "MLE-8-3";
    public static final String SEPARATE_COUNTERS = "MLE-8-4";
    public static final String DISCARDS_REPLAYED = "MLE-8-5";
    public static final String FIRST_COUNTER = "MLE-8-6";
    public static final String DISCARDS_FORGED = "MLE-8-d1";
    public static final String NEEDS_MIC = "MLE-8-d2";
    public static final String DISCARDS_REGARDLESS = "MLE-8-d3";
    public static final String LAST_COUNTER = "MLE-8-d4";
    public static final String IGNORES_LINK_SECURED = "MLE-8-d5";
    public static final String REJECTS_DATA = "MLE-9-1";
    public static final String NO_LINK_SECURITY = "MLE-9-2";
    public static final String ANSWERS = "MLE-9-d1";
    public static final String DESCRIBES_LINK = "MLE-9-d2";
    public static final String ADVERTISES = "MLE-9-d3";
    public static final String TLV_NUMBERS = "MLE-11.3-d1";
    public static final String KEEPS_SECURED_STATE = "MLE-12-2";

    private Rules() {}
}
