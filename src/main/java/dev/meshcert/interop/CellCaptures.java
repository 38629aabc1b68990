package dev.meshcert.interop;

import dev.meshcert.bench.Moment;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.write.CaptureWriter;
import dev.meshcert.capture.write.Episode;
import dev.meshcert.capture.write.WiresharkFolder;
import dev.meshcert.device.Input;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.MeshEvent;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.report.FileContent;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps the capture behind each cell, to be written with the reports. */
final class CellCaptures {
    private final Map<String, FileContent> files = new LinkedHashMap<>();
    private final WiresharkFolder wireshark = new WiresharkFolder();

    void add(String path, String title, Protocol protocol, Mesh mesh) {
        List<MeshEvent> history = mesh.chronicle().history();
        Episode episode = new Episode(
                protocol.name(), mesh.node(mesh.roles().get(0)).profile().claims(), networkKeys(history));
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        try {
            CaptureWriter.Recording recording = new CaptureWriter(file).begin(title, episode);
            for (MeshEvent entry : history) {
                if (entry.moment() instanceof Moment.Sent sent) {
                    recording.sent(
                            sent.time(),
                            entry.node(),
                            receivers(entry),
                            sent.output().frame());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        files.put(path, file::writeTo);
        wireshark.add(protocol, episode);
    }

    Map<String, FileContent> files() {
        wireshark.files().forEach((name, bytes) -> files.put(name, out -> out.write(bytes)));
        return files;
    }

    private static String receivers(MeshEvent entry) {
        return entry.passages().isEmpty()
                ? MeshTraces.NOBODY
                : entry.passages().stream()
                        .map(passage -> passage.wire().to().name() + (passage.lost() ? " (lost)" : ""))
                        .collect(Collectors.joining(", "));
    }

    /** A mesh runs only on keys that the suite has made up, so they may go into the file. */
    private static List<Bytes> networkKeys(List<MeshEvent> history) {
        return history.stream()
                .map(MeshEvent::moment)
                .flatMap(moment ->
                        moment instanceof Moment.Applied applied && applied.input() instanceof Input.Start start
                                ? start.configuration().find("key").stream()
                                : Stream.empty())
                .distinct()
                .map(Bytes::fromHex)
                .toList();
    }
}
