package dev.meshcert.capture.decode;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.lowpan.MacFrame;
import org.jspecify.annotations.Nullable;

/** Finds the payload of an 802.15.4 frame, through link security and information elements. */
final class RadioLayer {
    private static final int MPX_WHOLE = 0;
    private static final int MPX_WHOLE_WITH_SMALL_ID = 1;
    private static final int MPX_ABORT = 6;

    private final LinkSecurity security;
    private final SixLowpanLayer lowpan;
    private final IpLayer ip;

    RadioLayer(LinkSecurity security, SixLowpanLayer lowpan, IpLayer ip) {
        this.security = security;
        this.lowpan = lowpan;
        this.ip = ip;
    }

    /** A frame is checked if its trailer shows that it is as it was sent. */
    void read(RadioFrame saved, int trailerSize, boolean checked) {
        Bytes bytes = saved.bytes();
        try {
            Bytes alone =
                    trailerSize == 0 ? bytes : new ByteReader(bytes).take(bytes.length() - trailerSize, "a frame");
            read(MacFrame.parse(alone), saved.slot(), checked, saved.decoding());
        } catch (MalformedException e) {
            saved.decoding().malformed();
        }
    }

    private void read(@Nullable MacFrame frame, long slot, boolean checked, PacketInProgress decoding)
            throws MalformedException {
        if (frame == null) {
            decoding.otherTraffic();
            return;
        }
        security.heard(frame.source());
        MacFrame.Security secured = frame.security();
        Bytes plain = secured == null
                ? frame.bytes()
                : security.open(frame, secured, slot, decoding.packet().number());
        if (!frame.isData()) {
            decoding.otherTraffic();
        } else if (plain == null) {
            boolean keyMayHelp = secured != null && LinkSecurity.canTry(secured, slot);
            decoding.leaveOut(keyMayHelp ? OmissionCause.LINK_SECURED : OmissionCause.NO_LINK_MIC);
        } else {
            ByteReader in = new ByteReader(plain);
            in.skip(secured == null ? frame.payloadStart() : 0, "the MAC header");
            Hop hop = Hop.overRadio(frame.source().bits(), frame.sequence(), secured != null, checked);
            payload(frame, in, hop, decoding);
        }
    }

    private void payload(MacFrame frame, ByteReader rest, Hop hop, PacketInProgress decoding)
            throws MalformedException {
        ByteReader multiplexed = frame.skipPayloadElements(rest);
        ByteReader in = multiplexed == null ? rest : multiplexed;
        int type = EthernetLayer.LOWPAN;
        if (multiplexed != null) {
            // IEEE 802.15.9, section 7.3.
            int transfer = in.u8("the MPX control") & 7;
            if (transfer > MPX_WHOLE_WITH_SMALL_ID && transfer != MPX_ABORT) {
                decoding.leaveOut(OmissionCause.COMPRESSION);
                return;
            }
            type = transfer == MPX_WHOLE ? (int) in.littleEndian(2, "the multiplex id") : 0;
        }
        if (type == EthernetLayer.LOWPAN && in.hasMore()) {
            lowpan.read(in, frame.pan(), frame.source(), frame.destination(), hop, decoding);
        } else if (type == EthernetLayer.IPV6 || type == EthernetLayer.IPV4) {
            ip.read(in, hop, decoding);
        } else {
            decoding.otherTraffic();
        }
    }
}
