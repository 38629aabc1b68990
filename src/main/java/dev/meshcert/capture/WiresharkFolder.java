package dev.meshcert.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.protocol.Protocol;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A Wireshark configuration folder that holds the keys of a capture's episodes. */
public final class WiresharkFolder {
    static final String NAME = "wireshark";

    /** Every file that a protocol may configure. */
    static final List<String> FILES = List.of("decode_as_entries", "ieee802154_keys", "preferences");

    private final Map<String, Set<String>> lines = new TreeMap<>();
    private final Set<Episode> added = new HashSet<>();

    public void add(Protocol protocol, Episode episode) {
        if (!added.add(episode)) {
            return;
        }
        protocol.eavesdropper(episode.profile(protocol))
                .wiresharkConfiguration()
                .forEach((file, more) -> lines.computeIfAbsent(file, unused -> new LinkedHashSet<>())
                        .addAll(more));
    }

    /** Its files, by their names relative to the folder of the capture. */
    public Map<String, byte[]> files() {
        Map<String, byte[]> files = new TreeMap<>();
        lines.forEach((name, text) -> files.put(NAME + "/" + name, (String.join("\n", text) + "\n").getBytes(UTF_8)));
        return files;
    }
}
