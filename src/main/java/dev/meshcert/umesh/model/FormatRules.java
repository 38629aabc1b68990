package dev.meshcert.umesh.model;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Watcher;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Crc16;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.List;

/** The form of every packet that one device sends. These rules hold under loss, so they are all that a capture gets. */
final class FormatRules implements Watcher {
    private static final List<String> FORMAT_BY_TYPE =
            List.of(RuleIds.REQUEST_FORMAT, RuleIds.OWNER_ANSWERS, RuleIds.ERROR_FORMAT);
    private static final List<String> LABELS_BY_ERROR = List.of("UMESH-ERRTYPE-1", "UMESH-ERRTYPE-2");
    private static final List<ReservedField> RESERVED = List.of(ReservedField.values());

    private final Dissector dissector;
    private final LongAddresses longAddresses = new LongAddresses();
    private final int labelParameter;
    private final boolean declaresRouting;

    /** An agent hands over the very bytes; what comes over the air may have been damaged on its way. */
    private final boolean verbatim;

    FormatRules(Profile profile) {
        this.verbatim = profile.can(Controls.CONFIGURE);
        this.declaresRouting = profile.has(Terms.UORP);
        this.dissector = new Dissector(profile, declaresRouting || !verbatim);
        this.labelParameter = (int) profile.number(Terms.LABEL_PARAMETER);
    }

    Dissector dissector() {
        return dissector;
    }

    @Override
    public void applied(long time, Input input) {
        // The form of a packet depends on no input.
    }

    @Override
    public Dissection received(long time, Frame frame) {
        Dissection dissection = dissector.dissect(frame.data());
        if (dissection.message() instanceof Request request) {
            given(request.address());
        }
        return dissection;
    }

    /** Notes an address that the device may send next. */
    void given(Bytes address) {
        longAddresses.add(address);
    }

    @Override
    public Dissection sent(Output.Transmission transmission, Findings findings) {
        Dissection dissection = dissector.dissect(transmission.frame().data());
        judge(dissection, findings);
        return dissection;
    }

    void judge(Dissection dissection, Findings findings) {
        SealedPacket sealed = dissection.sealed();
        if (sealed == null) {
            if (verbatim) {
                findings.broken(brokenByHeader(dissection.frame()), "a sound header", dissection.problem());
            }
        } else if (dissection.packet() == null && sealed.header().mode() == Mode.CRC16) {
            if (verbatim) {
                findings.broken(
                        RuleIds.CRC16,
                        "the declared CRC-16, from the control field through the data",
                        wrongCrc(sealed));
            }
        } else if (verbatim
                || dissection.packet() != null
                || sealed.header().mode().keyed()) {
            judgeReadable(dissection, findings);
        }
    }

    private static String wrongCrc(SealedPacket sealed) {
        for (Crc16 form : Crc16.values()) {
            for (String order : List.of(Terms.HIGH_FIRST, Terms.LOW_FIRST)) {
                Fields settings = Fields.of(Terms.CRC16, form).with(Terms.CRC16_ORDER, order);
                if (Terms.packetCodec(settings).fits(sealed, Key.NONE, 0)) {
                    return "the CRC of " + settings;
                }
            }
        }
        return "a CRC that no reading gives";
    }

    /** The rule that a frame breaks if it is as it was sent and its layer 3 is what it seems; empty for none. */
    static String suspectedIn(Dissection dissection) {
        SealedPacket sealed = dissection.sealed();
        Packet packet = dissection.packet();
        if (sealed == null) {
            return brokenByHeader(dissection.frame());
        }
        if (packet == null) {
            return sealed.header().mode() == Mode.CRC16 ? RuleIds.CRC16 : "";
        }
        if (dissection.problem().isEmpty()) {
            return "";
        }
        int type = RoutingMessage.Type.numberIn(packet.payload());
        return type < FORMAT_BY_TYPE.size() ? FORMAT_BY_TYPE.get(type) : "";
    }

    /** Which part of an unreadable header is at fault. */
    static String brokenByHeader(Bytes frame) {
        if (frame.isEmpty() || frame.at(0) != frame.length() - 1) {
            return RuleIds.LENGTH;
        }
        ByteReader in = new ByteReader(frame.from(1));
        try {
            int tids = Control.read(in).broadcast() ? 1 : 2;
            return lastBytes(in.rest()) < tids ? RuleIds.SOURCE_TID : RuleIds.TID_FORMAT;
        } catch (MalformedException e) {
            return lastBytes(frame.from(1)) == 0 ? RuleIds.CONTROL : RuleIds.RESERVED_MODE;
        }
    }

    /** How many bytes could end a field of variable length. */
    private static int lastBytes(Bytes bytes) {
        int count = 0;
        for (int i = 0; i < bytes.length(); i++) {
            count += bytes.at(i) < 0x80 ? 1 : 0;
        }
        return count;
    }

    private void judgeReadable(Dissection dissection, Findings findings) {
        findings.held(RuleIds.LENGTH);
        findings.held(RuleIds.SOURCE_TID);
        findings.held(RuleIds.OVERLONG_TID);
        findings.held(RuleIds.RESERVED_MODE);
        boolean misframed = longAddresses.areMisframedIn(dissection);
        for (ReservedField field : RESERVED) {
            int bits = misframed && field.isOfConstraint() ? ReservedField.ABSENT : field.in(dissection);
            if (bits == 0) {
                findings.held(field.requirement());
            } else if (bits > 0) {
                findings.broken(field.requirement(), field.expectation(), ReservedField.describe(bits));
            }
        }
        Packet packet = dissection.packet();
        if (packet == null) {
            return;
        }
        // Noise can pass for a packet that has no check.
        if (verbatim || packet.header().mode() != Mode.PLAIN) {
            findings.used(Terms.capability(packet.header().mode()));
        }
        if (packet.header().mode() == Mode.CRC16) {
            findings.held(RuleIds.CRC16);
        }
        if (!misframed
                && dissector.isRouting(packet.header())
                && !packet.payload().isEmpty()) {
            judgeRouting(RoutingMessage.Type.numberIn(packet.payload()), dissection, findings);
        }
    }

    private void judgeRouting(int type, Dissection dissection, Findings findings) {
        RoutingMessage message = dissection.message();
        if (message == null) {
            // Other types are left free, and a stranger may use the number for another protocol.
            if (type < FORMAT_BY_TYPE.size() && declaresRouting) {
                findings.broken(FORMAT_BY_TYPE.get(type), "a whole message", dissection.problem());
            }
            return;
        }
        findings.held(FORMAT_BY_TYPE.get(type));
        if (message instanceof RouteError error && error.error() < LABELS_BY_ERROR.size()) {
            String requirement = LABELS_BY_ERROR.get(error.error());
            if (!error.labels(labelParameter).isEmpty()) {
                findings.held(requirement);
            } else if (declaresRouting || error.parameters().isEmpty()) {
                findings.broken(requirement, "a label parameter, of type " + labelParameter, dissection.toString());
            }
        }
    }
}
