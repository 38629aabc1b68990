package dev.meshcert.mle.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;

/**
 * The value of a Network Parameter TLV (section 6.9).
 *
 * @param delay milliseconds until the value takes effect
 */
public record NetworkParameter(int id, long delay, Bytes value) {
    public static final int CHANNEL = 0;
    public static final int PAN_ID = 1;
    public static final int PERMIT_JOINING = 2;
    public static final int BEACON_PAYLOAD = 3;

    /** The defined parameters' names, by id. */
    public static final List<String> TITLES = List.of("Channel", "PAN ID", "Permit Joining", "Beacon Payload");

    private static final int DELAY_SIZE = 4;

    /** The bytes before the value. */
    public static final int HEADER_SIZE = 1 + DELAY_SIZE;

    public static NetworkParameter decode(Bytes value) throws MalformedException {
        ByteReader in = new ByteReader(value);
        return new NetworkParameter(
                in.u8("a parameter's id"), in.bigEndian(DELAY_SIZE, "a parameter's delay"), in.rest());
    }

    /** A message's Network Parameter TLVs, or none if one of them is malformed. */
    public static List<NetworkParameter> in(Message message) {
        List<NetworkParameter> parameters = new ArrayList<>();
        try {
            for (Tlv tlv : message.tlvs()) {
                if (tlv.type() == Tlv.NETWORK_PARAMETER) {
                    parameters.add(decode(tlv.value()));
                }
            }
        } catch (MalformedException e) {
            return List.of();
        }
        return parameters;
    }

    /** Whether this is a defined parameter, with a value of the size that Wireshark reads. */
    public boolean isDefined() {
        return switch (id) {
            case CHANNEL, PAN_ID -> value.length() == 2;
            case PERMIT_JOINING -> value.length() == 1;
            case BEACON_PAYLOAD -> HEADER_SIZE + value.length() <= Tlv.MAX_LENGTH;
            default -> false;
        };
    }

    public NetworkParameter withDelay(long millis) {
        return new NetworkParameter(id, millis, value);
    }

    public Tlv toTlv() {
        return new Tlv(
                Tlv.NETWORK_PARAMETER,
                new ByteWriter()
                        .u8(id)
                        .bigEndian(DELAY_SIZE, delay)
                        .bytes(value)
                        .toBytes());
    }

    public String title() {
        return id < TITLES.size() ? TITLES.get(id) : "Parameter " + id;
    }

    @Override
    public String toString() {
        return title() + " " + value + " after " + delay + " ms";
    }
}
