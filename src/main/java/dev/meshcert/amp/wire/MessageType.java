package dev.meshcert.amp.wire;

/** The 14 messages of section 3. */
public enum MessageType {
    POOL_ADVERTISEMENT(0xa1, "3.2.1"),
    POOL_ACCEPTED(0xa2, "3.2.2"),
    POOL_ASSIGNED(0xa3, "3.2.3"),
    POOL_REVOKED(0xa4, "3.2.4"),
    BIN_CAPACITY_REQUEST(0xa5, "3.2.5"),
    BIN_CAPACITY_REPLY(0xa6, "3.2.6"),
    HELLO(0xc1, "3.3.1"),
    GOODBYE(0xc2, "3.3.2"),
    GOODBYE_ACK(0xc3, "3.3.3"),
    DATAGRAM(0xd1, "3.4.1"),
    ACKNOWLEDGED_DATAGRAM(0xd2, "3.4.2"),
    DATAGRAM_ACK(0xd3, "3.4.3"),
    ROUTE_DISCOVERY(0xf1, "3.5.1"),
    ROUTE_REPLY(0xf2, "3.5.2");

    private final int code;
    private final String section;

    MessageType(int code, String section) {
        this.code = code;
        this.section = section;
    }

    int code() {
        return code;
    }

    /** Where the draft defines it. */
    public String section() {
        return section;
    }

    public boolean isAddressing() {
        return code >> 4 == 0xa;
    }

    public boolean isForwardable() {
        return code >> 4 >= 0xd;
    }

    public boolean hasPools() {
        return this == POOL_ADVERTISEMENT || this == POOL_ASSIGNED || this == POOL_REVOKED;
    }

    public boolean hasCode() {
        return this == ACKNOWLEDGED_DATAGRAM || this == DATAGRAM_ACK;
    }

    public boolean hasPayload() {
        return this == DATAGRAM || this == ACKNOWLEDGED_DATAGRAM;
    }

    /** The most bytes of payload that fit in a message. */
    public int maxPayload() {
        return !hasPayload() ? 0 : hasCode() ? 1001 : 1003;
    }
}
