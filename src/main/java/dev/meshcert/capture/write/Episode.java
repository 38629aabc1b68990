package dev.meshcert.capture.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Term;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A stretch of a capture that begins with fresh devices, and what a reader must know to decode it. It is stored as
 * the description of a pcapng interface, so it survives when Wireshark exports some of the frames.
 *
 * @param claims only the settings and values are stored
 * @param keys keys that the suite made up; never one from a rig file, since a capture gets passed around
 */
public record Episode(String protocol, Claims claims, List<Bytes> keys) {
    /** The name of a key: in a profile, a configuration and a description. */
    public static final String KEY = "key";

    private static final int MAX_KEYS = 32;
    private static final int LONGEST_DESCRIPTION = 4096;
    private static final String FORMAT = "meshcert/1";
    private static final String SETTING = "setting.";
    private static final String VALUE = "value.";

    /** Empty for the description of any other interface. */
    public static Optional<Episode> parse(String description) {
        if (!description.startsWith(FORMAT + " ") || description.length() > LONGEST_DESCRIPTION) {
            return Optional.empty();
        }
        String protocol = "";
        Map<String, String> settings = new LinkedHashMap<>();
        Map<String, String> values = new LinkedHashMap<>();
        List<Bytes> keys = new ArrayList<>();
        try {
            for (String word : description.split(" ", -1)) {
                int equals = word.indexOf('=');
                String name = word.substring(0, Math.max(0, equals));
                String value = URLDecoder.decode(word.substring(equals + 1), UTF_8);
                if (name.equals("protocol")) {
                    protocol = value;
                } else if (name.equals(KEY) && keys.size() < MAX_KEYS) {
                    keys.add(Bytes.fromHex(value));
                } else if (name.startsWith(SETTING)) {
                    settings.put(name.substring(SETTING.length()), value);
                } else if (name.startsWith(VALUE)) {
                    values.put(name.substring(VALUE.length()), value);
                }
            }
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
        Claims claims = new Claims(Fields.NONE, Fields.NONE, Fields.of(values), Fields.of(settings));
        return Optional.of(new Episode(protocol, claims, List.copyOf(keys)));
    }

    /** With what the user knows besides, which wins. */
    public Episode with(Claims overrides, List<Bytes> moreKeys) {
        List<Bytes> all =
                Stream.concat(keys.stream(), moreKeys.stream()).distinct().toList();
        return new Episode(protocol, claims.overriddenBy(overrides), all);
    }

    public Profile profile(Protocol owner) {
        String usable = keys.stream()
                .map(Bytes::hex)
                .filter(key ->
                        owner.vocabulary().problem(Term.Kind.KEY, KEY, key).isEmpty())
                .collect(Collectors.joining(","));
        return Profile.ofStranger(owner, claims, usable.isEmpty() ? Fields.NONE : Fields.of(KEY, usable));
    }

    public String description() {
        StringJoiner words = new StringJoiner(" ").add(FORMAT).add("protocol=" + protocol);
        claims.settings().asMap().forEach((name, value) -> words.add(word(SETTING + name, value)));
        claims.values().withoutKeys().asMap().forEach((name, value) -> words.add(word(VALUE + name, value)));
        keys.stream().limit(MAX_KEYS).forEach(key -> words.add(word(KEY, key.hex())));
        return words.toString();
    }

    private static String word(String name, String value) {
        return name + "=" + URLEncoder.encode(value, UTF_8);
    }
}
