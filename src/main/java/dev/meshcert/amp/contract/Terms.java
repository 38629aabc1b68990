package dev.meshcert.amp.contract;

import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.device.Fields;

/** The names of what an AMP device can declare. */
public final class Terms {
    // Capabilities
    public static final String ROUTING = "routing";
    public static final String REBALANCING = "rebalancing";
    public static final String TEMPORARY_ADDRESS = "temporary-address";
    public static final String GATEWAY = "gateway";
    public static final String SOFT_GATEWAY = "soft-gateway";

    // Timers
    public static final String REPLY = "reply";
    public static final String OFFER_WAIT = "offer-wait";
    public static final String HELLO_INTERVAL = "hello-interval";
    public static final String TEMPORARY_WAIT = "temporary-wait";
    public static final String GOODBYE_WAIT = "goodbye-wait";
    public static final String ROUTE_TIMEOUT = "route-timeout";
    public static final String DISCOVERY_WAIT = "discovery-wait";

    // Values
    public static final String POOLS = "pools";
    public static final String LINKS = "links";
    public static final String OMITS = "omits";

    // Settings
    public static final String POOL_REVOKED_TYPE = "amp.pool-revoked-type";
    public static final String OWN_ADDRESS_COUNTED = "amp.own-address-counted";
    public static final String ROUTE_MOVES = "amp.route-moves";

    private Terms() {}

    public static WireFormat wireFormat(Fields settings) {
        return settings.text(POOL_REVOKED_TYPE).equals("a5") ? WireFormat.REVOKED_IS_A5 : WireFormat.REVOKED_IS_A4;
    }

    public static boolean ownAddressCounted(Fields settings) {
        return settings.text(OWN_ADDRESS_COUNTED).equals("true");
    }

    public static boolean routeAlwaysMoves(Fields settings) {
        return settings.text(ROUTE_MOVES).equals("always");
    }
}
