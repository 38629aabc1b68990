package dev.meshcert.capture.write;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.decode.LinkTypes;
import dev.meshcert.capture.fixtures.CaptureFiles;
import dev.meshcert.capture.fixtures.TestPackets;
import dev.meshcert.capture.fixtures.Tshark;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Frame;
import dev.meshcert.text.Folders;
import dev.meshcert.vectors.Vector;
import dev.meshcert.vectors.VectorFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Lua dissectors, in tshark. */
class DissectorsTest {
    private static final Map<String, String> FILTER_NAMES = Map.of("amp", "ampmesh", "umesh", "umesh", "uorp", "uorp");

    @TempDir
    Path folder;

    @Test
    void showTheFieldsOfEveryVectorAndFlagTheInvalidOnes() throws IOException {
        List<Vector> vectors = vectors();
        JsonNode packets = new ObjectMapper()
                .readTree(String.join("\n", Tshark.lines(capture(vectors), "-T", "json", "--no-duplicate-keys")));

        assertThat(vectors.stream().map(vector -> vector.codec().name())).containsAll(FILTER_NAMES.keySet());
        assertThat(packets).hasSize(vectors.size());
        for (int i = 0; i < vectors.size(); i++) {
            check(vectors.get(i), packets.get(i));
        }
    }

    private static List<Vector> vectors() throws IOException {
        List<Vector> vectors = new ArrayList<>();
        for (Path file : Folders.files(Path.of("vectors"), ".json")) {
            vectors.addAll(VectorFile.parse(file.toString(), Files.readString(file)));
        }
        // Wireshark calls no dissector for no bytes, and a uMesh packet can carry only so many.
        vectors.removeIf(vector -> !FILTER_NAMES.containsKey(vector.codec().name())
                || vector.bytes().isEmpty()
                || (vector.codec().name().equals("uorp") && vector.bytes().length() > 250));
        return vectors;
    }

    private Path capture(List<Vector> vectors) throws IOException {
        Path file = folder.resolve("vectors.pcapng");
        try (OutputStream out = Files.newOutputStream(file)) {
            CaptureWriter writer = new CaptureWriter(out);
            for (Vector vector : vectors) {
                boolean routing = vector.codec().name().equals("uorp");
                Claims claims =
                        Claims.NONE.withSettings(vector.settings().fields()).withValue("l3-uorp", routing ? 2 : -1);
                Bytes data = routing
                        ? Bytes.of(vector.bytes().length() + 2, 0x48, 1).concat(vector.bytes())
                        : vector.bytes();
                writer.begin(
                                vector.id(),
                                new Episode(routing ? "umesh" : vector.codec().name(), claims, List.of()))
                        .sent(0, "A", "B", new Frame(3, data));
            }
        }
        return file;
    }

    private static void check(Vector vector, JsonNode packet) {
        String prefix = FILTER_NAMES.get(vector.codec().name());
        boolean keyed = vector.context().has("key");
        assertThat(packet.toString()).as(vector.id()).doesNotContain("Lua Error");
        assertThat(shown(packet, "meshcert.sender")).containsExactly("A");
        assertThat(shown(packet, "meshcert.link")).containsExactly("3");
        boolean flagged = packet.findValue(prefix + ".malformed") != null;
        if (vector.result() == Vector.Result.INVALID) {
            assertThat(flagged || keyed)
                    .as(vector.id() + " is flagged, or only a key could tell")
                    .isTrue();
            return;
        }
        assertThat(flagged).as(vector.id() + " is flagged").isFalse();
        Map<String, List<String>> expected = new TreeMap<>();
        flatten(prefix, vector.fields(), expected);
        expected.forEach((name, values) -> {
            if (name.equals("umesh.payload") && !shown(packet, "umesh.tag").isEmpty()) {
                assertThat(String.join("", shown(packet, "umesh.ciphertext"))).hasSameSizeAs(String.join("", values));
            } else {
                assertThat(shown(packet, name)).as(vector.id() + ": " + name).isEqualTo(values);
            }
        });
    }

    private static void flatten(String name, JsonNode node, Map<String, List<String>> values) {
        if (node.isObject()) {
            node.properties()
                    .forEach(field -> flatten(name + "." + snakeCase(field.getKey()), field.getValue(), values));
        } else if (node.isArray()) {
            node.forEach(item -> flatten(name, item, values));
        } else {
            List<String> list = values.computeIfAbsent(name, unused -> new ArrayList<>());
            if (!node.asText().isEmpty()) {
                list.add(plain(node.asText()));
            }
        }
    }

    private static String snakeCase(String name) {
        return name.replaceAll("([A-Z])", "_$1").toLowerCase(Locale.ROOT);
    }

    private static List<String> shown(JsonNode packet, String field) {
        return packet.findValues(field).stream()
                .map(value -> plain(value.asText()))
                .toList();
    }

    private static String plain(String value) {
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "true" -> "1";
            case "false" -> "0";
            default -> value.replaceAll("^0x|:", "");
        };
    }

    @Test
    void workOnAnyUdpPortAndSurviveAnyBytes() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        List<Bytes> packets = new ArrayList<>(List.of(TestPackets.ipv4(9, 7002, TestPackets.join("03 40 8100"))));
        for (int i = 0; i < 900; i++) {
            Bytes noise = Bytes.random(random, 1 + random.nextInt(40));
            int[] firstBytes = {0xa1 + i % 5 + 0x30 * (i % 2), noise.length() - 1, noise.at(0) & 0xaf};
            packets.add(TestPackets.ipv4(9, 7001 + i % 3, noise.with(0, firstBytes[i % 3])));
        }
        Path file = Files.write(
                folder.resolve("noise.pcap"),
                CaptureFiles.pcap(LinkTypes.RAW_IP, packets.toArray(Bytes[]::new))
                        .toArray());

        List<String> lines = Tshark.lines(
                file,
                "-dudp.port==7001,ampmesh",
                "-dudp.port==7002,umesh",
                "-dudp.port==7003,uorp",
                "-oumesh.plumcore:TRUE");

        assertThat(lines.get(0)).contains("128 > all");
        assertThat(lines).hasSize(packets.size()).allMatch(line -> line.matches(".* (AMP|uMesh|uORP) .*"));
        assertThat(String.join(
                        "\n",
                        Tshark.lines(
                                file,
                                "-V",
                                "-dudp.port==7001,ampmesh",
                                "-dudp.port==7002,umesh",
                                "-dudp.port==7003,uorp")))
                .doesNotContain("Lua Error");
    }
}
