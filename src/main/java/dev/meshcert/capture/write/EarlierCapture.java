package dev.meshcert.capture.write;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.report.ResultsJson;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The capture that an earlier run left in a report folder, where it could be taken for a new report's. */
public final class EarlierCapture {
    /** Where the value of a pcapng section's first option begins. */
    private static final int APPLICATION_OFFSET = 28;

    private EarlierCapture() {}

    /**
     * Its files. There are none if meshcert did not write the capture, or if the new report still goes with it.
     *
     * @param sources the files from which the new report is made
     */
    public static List<Path> in(Path folder, List<Path> sources) {
        Path capture = folder.resolve(RunCapture.FILE_NAME);
        try {
            if (!Files.isRegularFile(capture) || !isOwn(capture)) {
                return List.of();
            }
            Path results = folder.resolve(ResultsJson.FILE);
            for (Path source : sources) {
                if (Files.isSameFile(source, capture) || (Files.exists(results) && Files.isSameFile(source, results))) {
                    return List.of();
                }
            }
        } catch (IOException unknownOrigin) {
            return List.of();
        }
        Path wireshark = folder.resolve(WiresharkFolder.NAME);
        return Stream.concat(Stream.of(capture), WiresharkFolder.FILES.stream().map(wireshark::resolve))
                .filter(Files::isRegularFile)
                .toList();
    }

    private static boolean isOwn(Path capture) throws IOException {
        try (InputStream in = Files.newInputStream(capture)) {
            byte[] start = in.readNBytes(APPLICATION_OFFSET + CaptureWriter.APPLICATION.length());
            return new String(start, ISO_8859_1).startsWith(CaptureWriter.APPLICATION, APPLICATION_OFFSET);
        }
    }
}
