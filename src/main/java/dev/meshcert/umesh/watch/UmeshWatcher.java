package dev.meshcert.umesh.watch;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Watcher;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Judges the form of every packet that one device sends. */
public final class UmeshWatcher implements Watcher {
    private static final String LENGTH = "UMESH-L2-d1";
    private static final String CONTROL = "UMESH-L2-d2";
    private static final String SOURCE_TID = "UMESH-ADDR-1";
    private static final String TID_SIZE = "UMESH-ADDR-d2";
    private static final String CRC16 = "UMESH-ENC-d2";
    private static final String RESERVED_MODE = "UMESH-ENC-d5";
    private static final List<String> FORMAT_BY_TYPE = List.of("UMESH-RREQ-d1", "UMESH-RREP-d1", "UMESH-RERR-d1");
    private static final List<String> LABELS_BY_ERROR = List.of("UMESH-ERRTYPE-1", "UMESH-ERRTYPE-2");
    private static final List<ReservedField> RESERVED = List.of(ReservedField.values());

    private final Dissector dissector;
    private final UndeclaredModes undeclaredModes;
    private final LongAddresses longAddresses = new LongAddresses();
    private final int labelParameter;
    private final boolean declaresRouting;

    /** An agent hands over the very bytes; what comes over the air may have been damaged on its way. */
    private final boolean verbatim;

    public UmeshWatcher(Profile profile) {
        this.verbatim = profile.can(Controls.CONFIGURE);
        this.declaresRouting = profile.has(Terms.UORP);
        this.dissector = new Dissector(profile, declaresRouting || !verbatim);
        this.undeclaredModes = new UndeclaredModes(profile);
        this.labelParameter = (int) profile.number(Terms.LABEL_PARAMETER);
    }

    @Override
    public void applied(long time, Input input) {
        if (input instanceof Input.Reset || input instanceof Input.Reboot) {
            dissector.forgetKeys();
        } else if (input instanceof Input.Action action) {
            try {
                follow(action.name(), action.fields());
            } catch (BadFieldException e) {
                // The device refuses such an action too, and keeps its keys.
            }
        }
    }

    private void follow(String action, Fields fields) {
        if (action.equals(Actions.INSTALL_KEY)) {
            dissector.keys().install(Formats.keySlot(fields), Formats.key(fields));
        } else if (action.equals(Actions.NEIGHBOUR_RENAMED)) {
            dissector.keys().rename(Formats.tid(fields, Field.TID), Formats.tid(fields, Field.TO));
        } else if (action.equals(Actions.DISCOVER)) {
            longAddresses.add(Formats.address(fields));
        }
    }

    @Override
    public Supplier<Description> received(long time, Frame frame) {
        Dissection dissection = dissector.received(frame.data());
        Optional.ofNullable(dissection.packet()).ifPresent(undeclaredModes::received);
        if (dissection.message() instanceof Request request) {
            longAddresses.add(request.address());
        }
        return dissection::describe;
    }

    @Override
    public void reported(Output.Event event, Findings findings) {
        undeclaredModes.reported(event, findings);
    }

    @Override
    public Supplier<Description> sent(Output.Transmission transmission, Findings findings) {
        Dissection dissection = dissector.sent(transmission.frame().data());
        SealedPacket sealed = dissection.sealed();
        if (sealed == null) {
            if (verbatim) {
                findings.broken(brokenByHeader(dissection.frame()), "a sound header", dissection.problem());
            }
        } else if (dissection.packet() == null && sealed.header().mode() == Mode.CRC16) {
            if (verbatim) {
                findings.broken(
                        CRC16, "the declared CRC-16, from the control field through the data", dissection.problem());
            }
        } else if (verbatim
                || dissection.packet() != null
                || sealed.header().mode().keyed()) {
            judgeReadable(dissection, findings);
        }
        return dissection::describe;
    }

    /** The rule that a frame breaks if it is as it was sent and its layer 3 is what it seems; empty for none. */
    static String suspectedIn(Dissection dissection) {
        SealedPacket sealed = dissection.sealed();
        Packet packet = dissection.packet();
        if (sealed == null) {
            return brokenByHeader(dissection.frame());
        }
        if (packet == null) {
            return sealed.header().mode() == Mode.CRC16 ? CRC16 : "";
        }
        if (dissection.problem().isEmpty()) {
            return "";
        }
        int type = RoutingMessage.Type.numberIn(packet.payload());
        return type < FORMAT_BY_TYPE.size() ? FORMAT_BY_TYPE.get(type) : "";
    }

    /** Which part of an unreadable header is at fault. */
    private static String brokenByHeader(Bytes frame) {
        if (frame.isEmpty() || frame.at(0) != frame.length() - 1) {
            return LENGTH;
        }
        ByteReader in = new ByteReader(frame.from(1));
        try {
            int tids = Control.read(in).broadcast() ? 1 : 2;
            return lastBytes(in.rest()) < tids ? SOURCE_TID : TID_SIZE;
        } catch (MalformedException e) {
            return lastBytes(frame.from(1)) == 0 ? CONTROL : RESERVED_MODE;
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
        findings.held(LENGTH);
        findings.held(SOURCE_TID);
        findings.held(TID_SIZE);
        findings.held(RESERVED_MODE);
        boolean misframed = longAddresses.areMisframedIn(dissection);
        for (ReservedField field : RESERVED) {
            if (misframed && field.isOfConstraint()) {
                continue;
            }
            field.in(dissection).ifPresent(bits -> {
                if (bits == 0) {
                    findings.held(field.requirement());
                } else {
                    findings.broken(field.requirement(), field.expectation(), ReservedField.describe(bits));
                }
            });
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
            findings.held(CRC16);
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
