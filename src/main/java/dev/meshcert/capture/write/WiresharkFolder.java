package dev.meshcert.capture.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.protocol.Protocol;
import java.util.LinkedHashMap;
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

    /** Episodes that differ only in their keys. */
    private record Network(Protocol protocol, Claims claims) {}

    private final Map<Network, Set<Bytes>> keys = new LinkedHashMap<>();

    public void add(Protocol protocol, Episode episode) {
        keys.computeIfAbsent(new Network(protocol, episode.claims()), unused -> new LinkedHashSet<>())
                .addAll(episode.keys());
    }

    /** Its files, by their names relative to the folder of the capture. */
    public Map<String, byte[]> files() {
        Map<String, Set<String>> lines = new TreeMap<>();
        keys.forEach((network, secrets) -> {
            Protocol protocol = network.protocol();
            Episode all = new Episode(protocol.name(), network.claims(), List.copyOf(secrets));
            protocol.eavesdropper(all.profile(protocol))
                    .wiresharkConfiguration()
                    .forEach((file, more) -> lines.computeIfAbsent(file, unused -> new LinkedHashSet<>())
                            .addAll(more));
        });
        Map<String, byte[]> files = new TreeMap<>();
        lines.forEach((name, text) -> files.put(NAME + "/" + name, (String.join("\n", text) + "\n").getBytes(UTF_8)));
        return files;
    }
}
