package dev.meshcert.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.catalog.Resources;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import dev.meshcert.vectors.Codecs;
import dev.meshcert.vectors.Vector;
import dev.meshcert.vectors.VectorFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The samples from which one codec, under one reading, is fuzzed. */
record Corpus(String name, List<FuzzCase.OfCodec> samples) {
    /** The bundled vectors of some protocols. */
    static List<Corpus> ofVectors(List<Protocol> protocols) {
        Map<String, List<FuzzCase.OfCodec>> byName = new TreeMap<>();
        for (String file : Resources.list("vectors", ".json")) {
            for (Vector vector : VectorFile.parse(file, new String(Resources.read(file), UTF_8))) {
                Protocol protocol = Codecs.named(vector.codec().name()).protocol();
                if (protocols.contains(protocol)) {
                    byName.computeIfAbsent(name(vector, Settings.defaults(protocol)), name -> new ArrayList<>())
                            .add(new FuzzCase.OfCodec(
                                    vector.codec(), vector.settings(), vector.context(), vector.bytes()));
                }
            }
        }
        return byName.entrySet().stream()
                .map(entry -> new Corpus(entry.getKey(), entry.getValue()))
                .toList();
    }

    static Corpus ofAgentLines() {
        return new Corpus(
                LineCodec.NAME + " codec",
                LineCodec.SAMPLES.stream()
                        .map(line -> LineCodec.input(Bytes.copyOf(line.getBytes(UTF_8))))
                        .toList());
    }

    private static String name(Vector vector, Settings defaults) {
        return vector.codec().name() + " codec"
                + vector.settings().fields().asMap().entrySet().stream()
                        .filter(setting -> !defaults.is(setting.getKey(), setting.getValue()))
                        .map(setting -> " with " + setting.getKey() + "=" + setting.getValue())
                        .collect(Collectors.joining());
    }
}
