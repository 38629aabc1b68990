package dev.meshcert.report;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.meshcert.results.Records;
import dev.meshcert.results.RunResult;
import dev.meshcert.text.Folders;
import dev.meshcert.text.JsonErrors;
import dev.meshcert.text.Printable;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads results.json, and refuses one that is cut short, damaged or edited. */
public final class ResultsReader {
    private static final int LIMIT_MEBIBYTES = 64;
    private static final String FORMAT = "format";
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .defaultSetterInfo(JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .build();

    private ResultsReader() {}

    /** The path itself; for a folder its own results.json, or else all that lie below it. */
    public static List<Path> find(Path path) {
        Path own = path.resolve(ResultsJson.FILE);
        if (Files.isRegularFile(own)) {
            return List.of(own);
        }
        return Folders.files(path, ResultsJson.FILE).stream()
                .filter(file -> file.equals(path) || !isEarlier(file))
                .toList();
    }

    private static boolean isEarlier(Path file) {
        return file.endsWith(Path.of(ReportFolder.EARLIER, ResultsJson.FILE));
    }

    static Path fileAt(Path path) {
        return Files.isDirectory(path) ? path.resolve(ResultsJson.FILE) : path;
    }

    /** The results at the path or, while they are unfinished, those that are kept beside them. */
    static Path lastFinished(Path path) {
        Path earlier = fileAt(path).resolveSibling(ReportFolder.EARLIER);
        return UnfinishedReport.isAt(path) && Files.isDirectory(earlier) ? earlier : path;
    }

    /** Reads a file, or a folder's results.json. Throws {@link UsageException}. */
    public static RunResult read(Path path) {
        Path file = fileAt(path);
        String text = TextFiles.read(file, LIMIT_MEBIBYTES);
        try {
            Map<String, String> header = header(text);
            requireKnownFormat(file, header);
            RunResult result = MAPPER.readValue(text, RunResult.class);
            Records.missing(result).ifPresent(name -> {
                throw new UsageException(file + ": is damaged: '" + name + "' is missing");
            });
            if (!ResultsChecksum.of(result).equalsIgnoreCase(header.get(ResultsJson.CHECKSUM))) {
                throw new UsageException(file
                        + ": was changed after meshcert wrote it (its checksum differs), so its verdicts are void");
            }
            if (UnfinishedReport.is(result)) {
                Path earlier = lastFinished(file);
                throw new UsageException(
                        file + ": is unfinished: '" + result.rig() + "' is still running, or was stopped"
                                + (earlier.equals(file) ? "" : "; the report before it is in " + earlier));
            }
            return result;
        } catch (JsonProcessingException e) {
            JsonLocation place = e.getLocation();
            throw new UsageException(file + (place == null ? "" : ":" + place.getLineNr()) + ": " + problem(e));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, String> header(String text) throws IOException {
        Map<String, String> header = new HashMap<>();
        try (JsonParser json = MAPPER.createParser(text)) {
            if (json.nextToken() == JsonToken.START_OBJECT) {
                while (json.nextToken() == JsonToken.FIELD_NAME) {
                    json.nextToken();
                    header.put(json.currentName(), json.getText());
                    json.skipChildren();
                }
            }
        }
        return header;
    }

    private static void requireKnownFormat(Path file, Map<String, String> header) {
        String format = header.get(FORMAT);
        if (format == null || !header.containsKey("requirements")) {
            throw new UsageException(file + ": is not a results file of meshcert");
        }
        if (!format.equals(Integer.toString(RunResult.FORMAT))) {
            throw new UsageException(file + ": has format " + Printable.shortened(format, 20)
                    + ", and this version of meshcert reads format " + RunResult.FORMAT);
        }
    }

    private static String problem(JsonProcessingException e) {
        if (e instanceof JsonEOFException || e.getOriginalMessage().startsWith("Unexpected end-of-input")) {
            return "is cut short";
        }
        if (e instanceof JsonMappingException mapping) {
            return mapping.getPath().stream()
                    .map(JsonMappingException.Reference::getFieldName)
                    .filter(name -> name != null)
                    .reduce((outer, inner) -> inner)
                    .map(name -> "is damaged: '" + name + "' has no valid value")
                    .orElse("is damaged: text follows the results");
        }
        return "is not valid JSON: " + Printable.shortened(JsonErrors.plain(e.getOriginalMessage()), 100);
    }
}
