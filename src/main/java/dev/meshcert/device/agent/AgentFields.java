package dev.meshcert.device.agent;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Greeting;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Frames and greetings as the fields of a line. Readers throw {@link BadFieldException}. */
public final class AgentFields {
    static final int VERSION = 1;
    static final int MAX_LINK = 0xffff;

    private static final List<String> CORE_CONTROLS = List.of(Controls.RESET, Controls.CONFIGURE, Controls.LINK);

    private static final String WHOLE_FRAMES = "802.15.4";

    private AgentFields() {}

    public static Fields of(Frame frame) {
        Map<String, String> fields = new LinkedHashMap<>();
        fields.put("link", Integer.toString(frame.link()));
        Envelope envelope = frame.envelope();
        if (envelope != null) {
            fields.put("src", envelope.source().bytes().hex());
            fields.put("dst", envelope.destination().bytes().hex());
            fields.put("hop", Integer.toString(envelope.hopLimit()));
            fields.put("sport", Integer.toString(envelope.sourcePort()));
            fields.put("dport", Integer.toString(envelope.destinationPort()));
            fields.put("linksec", envelope.linkSecured() ? "1" : "0");
        }
        fields.put("data", frame.data().hex());
        return Fields.of(fields);
    }

    public static Frame frame(Fields fields) {
        Frame frame = new Frame(fields.integer("link", 0, MAX_LINK), fields.bytes("data"));
        if (!fields.has("src")) {
            return frame;
        }
        return frame.withEnvelope(new Envelope(
                fields.parsed("src", "an IPv6 address", Ipv6Address::parse),
                fields.parsed("dst", "an IPv6 address", Ipv6Address::parse),
                fields.integer("hop", 0, 255),
                fields.integer("sport", 0, 0xffff),
                fields.integer("dport", 0, 0xffff),
                fields.integer("linksec", 0, 1) == 1));
    }

    static Fields of(Greeting greeting) {
        Claims claims = greeting.claims();
        Set<String> controls = new TreeSet<>(greeting.controls());
        CORE_CONTROLS.forEach(controls::remove);
        Fields frames = controls.remove(Controls.FRAMES) ? Fields.of(Controls.FRAMES, WHOLE_FRAMES) : Fields.NONE;
        List<String> capabilities = claims.capabilities().asMap().keySet().stream()
                .filter(claims.capabilities()::flag)
                .toList();
        return Fields.of("agent", VERSION)
                .with("protocol", greeting.protocol())
                .with("name", greeting.name())
                .with("version", greeting.version())
                .with("clock", greeting.steppedClock() ? "stepped" : "real")
                .with(frames)
                .with("controls", String.join(",", controls))
                .with("caps", String.join(",", capabilities))
                .with(prefixed("timer.", claims.timers()))
                .with(prefixed("value.", claims.values()))
                .with(prefixed("setting.", claims.settings()));
    }

    static Greeting greeting(Fields fields) {
        if (fields.number("agent") != VERSION) {
            throw new BadFieldException("it speaks version " + fields.number("agent")
                    + " of the agent protocol, and this suite version " + VERSION);
        }
        String clock = fields.text("clock");
        if (!clock.equals("stepped") && !clock.equals("real")) {
            throw new BadFieldException("'clock' is neither stepped nor real");
        }
        Set<String> controls = new TreeSet<>(fields.list("controls"));
        controls.addAll(CORE_CONTROLS);
        if (fields.has(Controls.FRAMES)) {
            if (!fields.text(Controls.FRAMES).equals(WHOLE_FRAMES)) {
                throw new BadFieldException("'frames' is not " + WHOLE_FRAMES);
            }
            controls.add(Controls.FRAMES);
        }
        Map<String, String> capabilities = new LinkedHashMap<>();
        fields.list("caps").forEach(capability -> capabilities.put(capability, "1"));
        return new Greeting(
                fields.text("protocol").toLowerCase(Locale.ROOT),
                fields.find("name").orElse(""),
                fields.find("version").orElse(""),
                clock.equals("stepped"),
                controls,
                new Claims(
                        Fields.of(capabilities),
                        under("timer.", fields),
                        under("value.", fields),
                        under("setting.", fields)));
    }

    private static Fields prefixed(String prefix, Fields fields) {
        Map<String, String> renamed = new LinkedHashMap<>();
        fields.asMap().forEach((name, value) -> renamed.put(prefix + name, value));
        return Fields.of(renamed);
    }

    private static Fields under(String prefix, Fields fields) {
        Map<String, String> found = new LinkedHashMap<>();
        fields.asMap().forEach((name, value) -> {
            if (name.startsWith(prefix)) {
                found.put(name.substring(prefix.length()), value);
            }
        });
        return Fields.of(found);
    }
}
