package dev.meshcert.umesh;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.protocol.BareSetup;
import dev.meshcert.protocol.CapabilityProbe;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.protocol.Meshing;
import dev.meshcert.protocol.ParserFault;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Term;
import dev.meshcert.protocol.Variant;
import dev.meshcert.protocol.Vocabulary;
import dev.meshcert.protocol.Walk;
import dev.meshcert.protocol.Watcher;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.faults.ParserFaults;
import dev.meshcert.umesh.faults.UmeshFaults;
import dev.meshcert.umesh.faults.UmeshVariants;
import dev.meshcert.umesh.model.UmeshEavesdropper;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.stack.UmeshFirmware;
import dev.meshcert.umesh.steps.CapabilityProbes;
import dev.meshcert.umesh.steps.UmeshConversation;
import dev.meshcert.umesh.walk.UmeshMoves;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Crc16;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** uMesh, as the rest of the suite sees it. */
public final class UmeshProtocol implements Protocol {
    @Override
    public String name() {
        return "umesh";
    }

    @Override
    public String title() {
        return "uMesh";
    }

    @Override
    public String draft() {
        return "iqyx/projects umesh/spec.md (f4d9a6550854)";
    }

    @Override
    public String stepsPackage() {
        return "dev.meshcert.umesh.steps";
    }

    @Override
    public Vocabulary vocabulary() {
        List<Term> terms = new ArrayList<>();
        for (Mode mode : Mode.values()) {
            terms.add(Term.capability(Terms.capability(mode), "Sends and takes packets in mode " + mode));
        }
        terms.addAll(List.of(
                Term.capability(Terms.UORP, "Routes with uORP"),
                Term.timer(Terms.REACTION, "The longest that it takes to deliver, send, forward or answer")
                        .orElse(1000),
                Term.timer(Terms.TID_ROTATION, "A short period for changing its TID; 0 if it never does")
                        .orElse(4000),
                Term.timer(Terms.TID_GRACE, "A grace for its previous TID, at most half of tid-rotation")
                        .orElse(2000),
                Term.timer(Terms.DISCOVERY, "The longest that it searches for a route")
                        .orElse(30_000),
                Term.timer(Terms.BEACON, "The longest that a bare device without uORP stays silent"),
                number(Terms.TID_MIN, "The lowest TID that it draws", 0, Dialect.MAX_INTEGER)
                        .orElse(1),
                number(Terms.TID_MAX, "The highest TID that it draws", 1, Dialect.MAX_INTEGER)
                        .orElse(Dialect.MAX_INTEGER),
                number(Terms.MAX_LENGTH, "The highest Length byte that it handles", 100, Packet.MAX_LENGTH)
                        .orElse(Packet.MAX_LENGTH),
                number(Terms.L3_KEY_EXCHANGE, "Its layer-3 number for key exchange", 0, Control.MAX_L3)
                        .orElse(1),
                number(Terms.L3_UORP, "Its layer-3 number for uORP", 0, Control.MAX_L3)
                        .orElse(4),
                number(Terms.LABEL_PARAMETER, "The type of an RERR's label parameter", 0, 15)
                        .orElse(0),
                Term.value(
                        Terms.ADDRESS,
                        "The uORP address that a bare device owns",
                        hex(1, RoutingMessage.Request.MAX_ADDRESS_SIZE)),
                Term.key(
                        Terms.KEY,
                        "Opens captured packets of the plumcore dialect",
                        hex(Key.SECRET_SIZE, Key.SECRET_SIZE)),
                Term.setting(
                        Terms.DIALECT,
                        "The specification's formats, or those of its author's firmware",
                        "draft",
                        Terms.PLUMCORE),
                Term.setting(
                        Terms.CRC16,
                        "The CRC of mode 1",
                        Stream.of(Crc16.values()).map(Crc16::toString).toArray(String[]::new)),
                Term.setting(
                        Terms.CRC16_ORDER, "Which byte of that CRC is sent first", Terms.HIGH_FIRST, Terms.LOW_FIRST),
                Term.setting(
                        Terms.FIRST_RREQ,
                        "Whether a request with a new id must meet its thresholds to be forwarded",
                        "always",
                        Terms.CHECKED)));
        return new Vocabulary(List.copyOf(terms));
    }

    private static Term number(String name, String description, long min, long max) {
        return Term.value(name, description, Term.range(min, max));
    }

    private static Function<String, Bytes> hex(int min, int max) {
        return text -> {
            Bytes bytes = Bytes.fromHex(text);
            if (bytes.length() < min || bytes.length() > max) {
                throw new IllegalArgumentException(
                        "must be " + (min == max ? "" : min + " to ") + max + " bytes in hex");
            }
            return bytes;
        };
    }

    @Override
    public List<Codec> codecs() {
        return List.of(new PacketFields(), new RoutingFields());
    }

    @Override
    public Firmware reference(Settings settings) {
        return new UmeshFirmware(new Parts(), settings.fields());
    }

    @Override
    public List<Fault> faults() {
        return UmeshFaults.all();
    }

    @Override
    public List<Variant> variants() {
        return UmeshVariants.all();
    }

    @Override
    public List<FuzzState> fuzzStates() {
        return UmeshConversation.states();
    }

    @Override
    public List<ParserFault> parserFaults() {
        return ParserFaults.all();
    }

    @Override
    public Watcher watcher(Profile profile) {
        return new UmeshModel(profile);
    }

    @Override
    public List<Walk> walks() {
        return UmeshMoves.walks();
    }

    @Override
    public List<CapabilityProbe> probes() {
        return CapabilityProbes.all();
    }

    /** A few hundred bits a second and a strict duty cycle stay within these. */
    @Override
    public Map<String, Long> timerLimits() {
        return Map.of(Terms.REACTION, 60_000L, Terms.DISCOVERY, 3_600_000L, Terms.BEACON, 3_600_000L);
    }

    @Override
    public Claims modest(Claims claims) {
        return Protocol.super
                .modest(claims)
                .withTimer(Terms.TID_ROTATION, 0)
                .withTimer(Terms.TID_GRACE, 0)
                .withValue(Terms.MAX_LENGTH, 100);
    }

    @Override
    public Eavesdropper eavesdropper(Profile profile) {
        return new UmeshEavesdropper(profile);
    }

    @Override
    public List<String> undefined() {
        return List.of(
                "Layer 1: rates, modulations and medium access are headings without text.",
                "Key exchange is mentioned but never described, so the rig installs the keys.",
                "How neighbours learn of a node's new TID, and what follows a collision of TIDs, is not described.",
                "The numbers of the layer-3 protocols are not assigned, so the device declares them.",
                "The CRC-32 of mode 4 has no parameters.",
                "Modes 2 and 5 do not say what the tag covers, how a packet moves the counter or how a loss is overcome.",
                "Modes 3 and 6 have no cipher mode, counter or division of the key.",
                "Label-routed data is a heading without text, so only the labels that uORP hands out are tested.",
                "Link cost refers to a chapter that does not exist, and the accumulation of constraints is an empty heading.",
                "No timer has a value, and no route or pending request has a lifetime.",
                "The parameters of a route error have no types, and what a node does with a received error is not said.",
                "The text ends in the middle of error type 2, and the error for a link about to break has no number.");
    }

    @Override
    public Optional<BareSetup> bare(Settings settings) {
        return Optional.of(
                new BareSetup(new BareSetup.Radio(), List.of(), UmeshProtocol::bareConfiguration, "UMESH-ACCEPT-d1"));
    }

    /** Nobody can install a key in a bare device, so it sends with a CRC and takes packets without a key. */
    private static Fields bareConfiguration(Profile profile) {
        Fields fields = Fields.of(Field.MODE, Mode.CRC16).with(Field.PLAIN, true);
        return profile.claims()
                .values()
                .find(Terms.ADDRESS)
                .map(address -> fields.with(Field.ADDRESS, address))
                .orElse(fields);
    }

    @Override
    public Optional<Meshing> meshing() {
        return Optional.of(new UmeshMeshing());
    }
}
