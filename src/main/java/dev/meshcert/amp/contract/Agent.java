package dev.meshcert.amp.contract;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import java.util.Optional;

/** AMP's part of the agent protocol, as docs/amp.md describes it. */
public final class Agent {
    // Configuration
    public static final String POOL_START = "pool-start";
    public static final String POOL_SIZE = "pool-size";
    public static final String SOFT_GATEWAY = "soft-gateway";

    // Link options
    public static final String GATEWAY = "gateway";
    public static final String NODE = "node";
    public static final String MIN_FRAME = "min-frame";

    // Actions
    public static final String SEND = "send";
    public static final String BURST = "burst";
    public static final String SHUTDOWN = "shutdown";
    public static final String REBALANCE = "rebalance";
    public static final String LOCATE = "locate";

    // Events
    public static final String DELIVER = "deliver";
    public static final String ACKED = "acked";
    public static final String ADDRESS = "address";
    public static final String BURST_DONE = "burst-done";
    public static final String OFF = "off";
    public static final String LOCATED = "located";

    // Fields of actions and events
    public static final String SOURCE = "src";
    public static final String DESTINATION = "dst";
    public static final String DATA = "data";
    public static final String ACK = "ack";
    public static final String CODE = "code";
    public static final String COUNT = "count";
    public static final String KEEP = "keep";
    public static final String SENT = "sent";
    public static final String VALUE = "value";
    public static final String HOPS = "hops";

    public static final int MAX_BURST = 4096;
    public static final int MAX_MIN_FRAME = 64;

    private Agent() {}

    public static Address address(Fields fields, String name) {
        return fields.parsed(name, "16 hex digits", Address::parse);
    }

    /** The configuration of a domain's initial node. */
    public static Fields initialNode(Pool pool) {
        return Fields.of(POOL_START, pool.start().hex()).with(POOL_SIZE, "%016x".formatted(pool.size()));
    }

    /** The pool in a configuration, if it is an initial node's. */
    public static Optional<Pool> initialPool(Fields configuration) {
        if (!configuration.has(POOL_START) && !configuration.has(POOL_SIZE)) {
            return Optional.empty();
        }
        return Optional.of(new Pool(
                address(configuration, POOL_START),
                address(configuration, POOL_SIZE).bits()));
    }
}
