package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Mode;
import java.util.Set;

/** The requirements that the model charges. */
final class RuleIds {
    static final String RANDOM_TID = "UMESH-TID-1";
    static final String ROTATION = "UMESH-TID-2";
    static final String BROADCAST = "UMESH-ACCEPT-d1";
    static final String UNICAST = "UMESH-ACCEPT-d2";
    static final String GRACE = "UMESH-ACCEPT-d3";
    static final String EVERY_MODE = "UMESH-ACCEPT-d4";
    static final String LENGTH = "UMESH-L2-d1";
    static final String CONTROL = "UMESH-L2-d2";
    static final String DATA_SIZE = "UMESH-L2-d3";
    static final String SOURCE_TID = "UMESH-ADDR-1";
    static final String TID_FORMAT = "UMESH-ADDR-d1";
    static final String OVERLONG_TID = "UMESH-ADDR-d2";
    static final String DESTINATION_TID = "UMESH-ADDR-d3";
    static final String PLAIN_OPTION = "UMESH-ENC-1";
    static final String CRC_OPTION = "UMESH-ENC-2";
    static final String CHECK_OF_MODE = "UMESH-ENC-d1";
    static final String CRC16 = "UMESH-ENC-d2";
    static final String CRC32_CHOICE = "UMESH-ENC-d3";
    static final String AES_CHOICE = "UMESH-ENC-d4";
    static final String RESERVED_MODE = "UMESH-ENC-d5";
    static final String WRONG_CHECK = "UMESH-ENC-d6";
    static final String COUNTER_AFTER_DROP = "UMESH-ENC-d7";
    static final String KEY_OF_NEIGHBOUR = "UMESH-ENC-d8";
    static final String REPLAY = "UMESH-ENC-d9";
    static final String KEY_AFTER_NEW_TID = "UMESH-ENC-d10";
    static final String SECRECY = "UMESH-ENC-d11";
    static final String NEW_KEY = "UMESH-ENC-d12";
    static final String KEY_OF_DIRECTION = "UMESH-ENC-d13";
    static final String KEYSTREAM = "UMESH-CHACHA-d1";
    static final String PLAINTEXT = "UMESH-CHACHA-d2";
    static final String COUNTER_MOVES = "UMESH-CHACHA-d3";
    static final String CHACHA_CHOICE = "UMESH-CHACHA-d4";
    static final String POLY1305_KEY = "UMESH-CHACHA-d5";
    static final String ONE_TIME_KEY = "UMESH-CHACHA-d6";
    static final String SAFE_DEFAULT = "UMESH-PLAIN-1";
    static final String SEARCH = "UMESH-DISCOVERY-d1";
    static final String NEW_ID = "UMESH-DISCOVERY-d2";
    static final String BACK_OFF = "UMESH-DISCOVERY-d3";
    static final String CIRCLE = "UMESH-DISCOVERY-d4";
    static final String ROUTE_FOUND = "UMESH-DISCOVERY-d5";
    static final String OWN_REQUEST = "UMESH-DISCOVERY-d6";
    static final String SEARCH_ENDS = "UMESH-DISCOVERY-d7";
    static final String ID_AFTER_REBOOT = "UMESH-DISCOVERY-d8";
    static final String FIRST_COPY = "UMESH-FORWARD-d1";
    static final String THRESHOLDS = "UMESH-FORWARD-d2";
    static final String BETTER_COPY = "UMESH-FORWARD-d3";
    static final String COMPARISON_ORDER = "UMESH-FORWARD-d4";
    static final String VALUES = "UMESH-FORWARD-d5";
    static final String ACCUMULATION = "UMESH-FORWARD-d6";
    static final String LINK_COUNTS = "UMESH-FORWARD-d8";
    static final String LONG_ADDRESS = "UMESH-RREQ-2";
    static final String REQUEST_TYPE = "UMESH-RREQ-1";
    static final String REPLY_TYPE = "UMESH-RREP-1";
    static final String ERROR_TYPE = "UMESH-RERR-1";
    static final String REQUEST_FORMAT = "UMESH-RREQ-d1";
    static final String OWNER_ANSWERS = "UMESH-RREP-d1";
    static final String ONLY_OWNER = "UMESH-RREP-d2";
    static final String WAY_BACK = "UMESH-RREP-d3";
    static final String SECOND_STAGE = "UMESH-RREP-d4";
    static final String LABELS = "UMESH-RREP-d5";
    static final String OWNERS_CHOICE = "UMESH-RREP-d6";
    static final String ERROR_FORMAT = "UMESH-RERR-d1";
    static final String ERROR_TRAVELS = "UMESH-RERR-d2";
    static final String INVALID_LABEL = "UMESH-ERRTYPE-d1";
    static final String BROKEN_LINK = "UMESH-ERRTYPE-d2";

    /** The SHOULDs and INFOs. A device may differ in them, so nothing else is concluded from one. */
    static final Set<String> ADVISORY = Set.of(
            ROTATION,
            OVERLONG_TID,
            PLAIN_OPTION,
            CRC_OPTION,
            CRC32_CHOICE,
            AES_CHOICE,
            COUNTER_AFTER_DROP,
            REPLAY,
            KEY_AFTER_NEW_TID,
            NEW_KEY,
            KEY_OF_DIRECTION,
            CHACHA_CHOICE,
            ONE_TIME_KEY,
            SAFE_DEFAULT,
            BACK_OFF,
            CIRCLE,
            OWN_REQUEST,
            SEARCH_ENDS,
            ID_AFTER_REBOOT,
            ACCUMULATION,
            LINK_COUNTS,
            LABELS,
            OWNERS_CHOICE,
            ERROR_TRAVELS,
            INVALID_LABEL);

    private RuleIds() {}

    /** The id under which a mode's open parameters are the suite's choice. */
    static String choiceOf(Mode mode) {
        return switch (mode.family()) {
            case CHACHA -> CHACHA_CHOICE;
            case AES -> AES_CHOICE;
            case NONE, CRC -> CRC32_CHOICE;
        };
    }

    /** The id of the type bits in the message that meets a duty, if that is a MUST of uORP. */
    static String typeBitsOf(String duty) {
        return switch (duty) {
            case SEARCH,
                    FIRST_COPY,
                    THRESHOLDS,
                    BETTER_COPY,
                    COMPARISON_ORDER,
                    LONG_ADDRESS,
                    REQUEST_FORMAT,
                    SECOND_STAGE -> REQUEST_TYPE;
            case OWNER_ANSWERS, WAY_BACK -> REPLY_TYPE;
            case BROKEN_LINK -> ERROR_TYPE;
            default -> "";
        };
    }
}
