package dev.meshcert.mle.contract;

/** The names in MLE's part of the agent protocol. docs/mle.md explains them. */
public final class Names {
    // Configuration.
    public static final String KEY = "key";
    public static final String LINK_KEY = "link-key";
    public static final String ADDRESS = "address";

    // Actions and events.
    public static final String LINK_REQUEST = "link-request";
    public static final String SET_PARAMETER = "set-parameter";
    public static final String REQUEST_PARAMETERS = "request-parameters";
    public static final String SET_COUNTER = "set-counter";
    public static final String SET_KEY = "set-key";
    public static final String KEY_CHECK = "key-check";
    public static final String PARAMETER = "parameter";

    // Their fields.
    public static final String DESTINATION = "dst";
    public static final String ID = "id";
    public static final String DELAY = "delay";
    public static final String VALUE = "value";
    public static final String VALUES = "values";

    // Capabilities.
    public static final String ADVERTISEMENTS = "advertisements";
    public static final String CHALLENGE_BACK = "challenge-back";
    public static final String COUNTER_IDR = "counter-idr";
    public static final String LINK_SECURITY = "link-security";
    public static final String LINK_TIMEOUT = "link-timeout";
    public static final String PARAMETER_REQUESTS = "parameter-requests";
    public static final String REJECTS_WHEN_FULL = "rejects-when-full";
    public static final String RETRANSMISSION = "retransmission";
    public static final String ROUTER = "router";
    public static final String SENDS_LINK_REQUESTS = "sends-link-requests";
    public static final String SENDS_PARAMETER_REQUESTS = "sends-parameter-requests";
    public static final String SENDS_UPDATES = "sends-updates";
    public static final String SHORT_ADDRESS = "short-address";
    public static final String UNICAST_LINK_QUALITY = "unicast-link-quality";
    public static final String UPDATES = "updates";

    // Timers, besides LINK_TIMEOUT.
    public static final String STARTUP = "startup";
    public static final String RESPONSE = "response";
    public static final String REQUEST_GAP = "request-gap";
    public static final String ADVERTISEMENT = "advertisement";
    public static final String URT = "urt";
    public static final String MRT = "mrt";

    // Values, besides ADDRESS.
    public static final String SECURITY_LEVEL = "security-level";
    public static final String KEY_IDENTIFIER = "key-identifier";
    public static final String CHALLENGE_LENGTH = "challenge-length";
    public static final String MRC = "mrc";
    public static final String MAX_LINKS = "max-links";
    public static final String PARAMETERS = "parameters";

    // Settings.
    public static final String TLV_NUMBERS = "mle.tlv-numbers";
    public static final String PORT = "mle.port";
    public static final String SITE_GROUP = "mle.site-group";

    private Names() {}
}
