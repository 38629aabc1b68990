package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * A frame of IEEE 802.15.4-2003 to -2015, without its FCS.
 *
 * @param pan the source's PAN id; 0 if the frame has none
 * @param payloadStart where the part that security encrypts begins
 * @param security null in an unsecured frame
 */
public record MacFrame(
        Bytes bytes,
        boolean isData,
        int sequence,
        int pan,
        MacAddress source,
        MacAddress destination,
        @Nullable Security security,
        int payloadStart,
        boolean hasPayloadElements) {

    public static final int NO_SEQUENCE = -1;

    private static final int BEACON = 0;
    private static final int DATA = 1;
    private static final int COMMAND = 3;
    private static final int MULTIPURPOSE = 5;
    private static final int SECURED = 1 << 3;
    private static final int PAN_COMPRESSED = 1 << 6;
    private static final int SEQUENCE_SUPPRESSED = 1 << 8;
    private static final int ELEMENTS_PRESENT = 1 << 9;
    private static final int VERSION_2015 = 2;
    private static final int BEFORE_PAYLOAD_ELEMENTS = 0x7e;
    private static final int BEFORE_PAYLOAD = 0x7f;
    private static final int MPX_ELEMENT = 3;
    private static final int LAST_PAYLOAD_ELEMENT = 0xf;

    /**
     * The auxiliary security header.
     *
     * @param slotInNonce whether the nonce has TSCH's slot number, which is not in the frame, in place of the counter
     */
    public record Security(int level, long counter, Bytes keyIdentifier, boolean slotInNonce) {
        /** A frame of 2003 has no such header, and does not tell its suite. */
        public static final Security OF_2003 = new Security(0, 0, Bytes.EMPTY, false);

        public int micLength() {
            return (level & 3) == 0 ? 0 : 2 << (level & 3);
        }

        public boolean encrypts() {
            return level >= 4;
        }
    }

    /** Null for the kinds of frame that never matter here, such as unsecured beacons and acknowledgements. */
    public static @Nullable MacFrame parse(Bytes bytes) throws MalformedException {
        ByteReader in = new ByteReader(bytes);
        boolean multipurpose = (in.peek("the frame control") & 7) == MULTIPURPOSE;
        int control = multipurpose ? asDataFrame(in) : (int) in.littleEndian(2, "the frame control");
        int type = control & 7;
        if (type > COMMAND || (type != DATA && type != COMMAND && (control & SECURED) == 0)) {
            return null;
        }
        int version = control >> 12 & 3;
        boolean modern = version == VERSION_2015;
        int sequence = modern && (control & SEQUENCE_SUPPRESSED) != 0 ? NO_SEQUENCE : in.u8("the sequence number");
        int toSize = addressSize(control >> 10 & 3);
        int fromSize = addressSize(control >> 14 & 3);
        boolean compressed = (control & PAN_COMPRESSED) != 0;
        // Table 7-2 of 802.15.4-2015 says which PAN ids are there.
        boolean oneId = modern && (toSize == 0 || fromSize == 0 || toSize + fromSize == 2 * MacAddress.EXTENDED);
        boolean toPan = toSize == 0 ? modern && fromSize == 0 && compressed : !(oneId && compressed);
        boolean fromPan = !multipurpose && fromSize != 0 && !compressed && !(oneId && toSize != 0);
        toPan = multipurpose ? !compressed : toPan;
        int toPanId = (int) in.littleEndian(toPan ? 2 : 0, "a PAN id");
        MacAddress destination = address(in, toSize);
        int fromPanId = (int) in.littleEndian(fromPan ? 2 : 0, "a PAN id");
        MacAddress source = address(in, fromSize);
        Security security = (control & SECURED) == 0 ? null : version == 0 ? Security.OF_2003 : security(in, modern);
        boolean payloadElements = modern
                && (control & ELEMENTS_PRESENT) != 0
                && skipHeaderElements(in, security == null ? 0 : security.micLength());
        if (type == COMMAND && !modern) {
            in.skip(1, "the command");
        } else if (type == BEACON && !modern) {
            skipBeaconFields(in);
        }
        return new MacFrame(
                bytes,
                type == DATA,
                sequence,
                fromPan ? fromPanId : toPanId,
                source,
                destination,
                security,
                in.position(),
                payloadElements);
    }

    /** The frame control of a multipurpose frame, in the layout of the others. "Compressed" is "has no PAN id". */
    private static int asDataFrame(ByteReader in) throws MalformedException {
        int first = in.u8("the frame control");
        int second = (first & 8) == 0 ? 0 : in.u8("the frame control");
        return DATA
                | VERSION_2015 << 12
                | (first >> 4 & 3) << 10
                | (first >> 6) << 14
                | ((second & 1) == 0 ? PAN_COMPRESSED : 0)
                | ((second & 2) == 0 ? 0 : SECURED)
                | ((second & 4) == 0 ? 0 : SEQUENCE_SUPPRESSED)
                | ((second & 0x80) == 0 ? 0 : ELEMENTS_PRESENT);
    }

    /** Security leaves these in the clear. */
    private static void skipBeaconFields(ByteReader in) throws MalformedException {
        in.skip(2, "the superframe specification");
        int slots = in.u8("the GTS specification") & 7;
        in.skip(slots == 0 ? 0 : 1 + 3 * slots, "the GTS list");
        int pending = in.u8("the pending address specification");
        in.skip(MacAddress.SHORT * (pending & 7) + MacAddress.EXTENDED * (pending >> 4 & 7), "the pending addresses");
    }

    private static int addressSize(int mode) throws MalformedException {
        if (mode == 1) {
            throw new MalformedException("addressing mode 1 is reserved");
        }
        return mode == 0 ? 0 : mode == 2 ? MacAddress.SHORT : MacAddress.EXTENDED;
    }

    private static MacAddress address(ByteReader in, int size) throws MalformedException {
        return new MacAddress(size, in.littleEndian(size, "an address"));
    }

    private static Security security(ByteReader in, boolean modern) throws MalformedException {
        int control = in.u8("the security control");
        boolean counted = !modern || (control & 0x20) == 0;
        boolean slotInNonce = modern && (control & 0x40) != 0;
        long counter = in.littleEndian(counted ? 4 : 0, "the frame counter");
        int keyIdMode = control >> 3 & 3;
        Bytes keyIdentifier = in.take(LinkKey.IDENTIFIER_LENGTHS.get(keyIdMode), "the key identifier");
        return new Security(control & 7, counter, keyIdentifier, slotInNonce || !counted);
    }

    /** Returns whether payload elements follow. */
    private static boolean skipHeaderElements(ByteReader in, int micLength) throws MalformedException {
        while (in.remaining() > micLength) {
            int header = (int) in.littleEndian(2, "an information element");
            in.skip(header & 0x7f, "an information element");
            int id = header >> 7 & 0xff;
            if (id == BEFORE_PAYLOAD_ELEMENTS || id == BEFORE_PAYLOAD) {
                return id == BEFORE_PAYLOAD_ELEMENTS;
            }
        }
        return false;
    }

    /** Moves a reader of the plain payload past its information elements. Returns the MPX element, if there is one. */
    public @Nullable ByteReader skipPayloadElements(ByteReader in) throws MalformedException {
        ByteReader multiplexed = null;
        boolean more = hasPayloadElements;
        while (more && in.hasMore()) {
            int header = (int) in.littleEndian(2, "an information element");
            ByteReader content = in.part(header & 0x7ff, "an information element");
            int group = header >> 11 & 0xf;
            multiplexed = group == MPX_ELEMENT ? content : multiplexed;
            more = group != LAST_PAYLOAD_ELEMENT;
        }
        return multiplexed;
    }
}
