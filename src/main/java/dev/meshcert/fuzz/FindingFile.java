package dev.meshcert.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Conversation;
import dev.meshcert.protocol.FuzzState;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import dev.meshcert.vectors.Codecs;
import dev.meshcert.vectors.JsonFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/** A saved finding, which docs/fuzzing.md describes. It holds nothing that came from a device or a rig file. */
final class FindingFile {
    private static final int FORMAT = 1;
    private static final int LIMIT_MEBIBYTES = 4;
    private static final long LONGEST_WAIT = 600_000;

    private FindingFile() {}

    /** A name that follows from the content, so that no finding replaces another. */
    static String name(FailingCase failure, byte[] content) {
        CRC32 crc = new CRC32();
        crc.update(content);
        return "findings/" + failure.input().subject() + "-"
                + failure.symptom().kind().label() + "-" + HexFormat.of().toHexDigits((int) crc.getValue()) + ".json";
    }

    static byte[] content(FailingCase failure) {
        ObjectNode root = JsonNodeFactory.instance.objectNode().put("format", FORMAT);
        root.put("finding", failure.symptom().kind().label());
        if (failure.input() instanceof FuzzCase.OfDevice device) {
            root.put("protocol", device.subject())
                    .put("state", device.state().name())
                    .put("seed", device.seed());
            ArrayNode moves = root.putArray("moves");
            device.moves().forEach(move -> write(move, moves.addObject()));
        } else if (failure.input() instanceof FuzzCase.OfCodec codec) {
            root.put("codec", codec.subject());
            codec.settings().fields().asMap().forEach(root.putObject("settings")::put);
            codec.context().asMap().forEach(root.putObject("context")::put);
            root.put("bytes", codec.bytes().hex());
        }
        return (root.toPrettyString().replace("\r", "") + "\n").getBytes(UTF_8);
    }

    private static void write(Move move, ObjectNode node) {
        if (move instanceof Move.Send send) {
            node.put("send", send.letter().route())
                    .put("bytes", send.letter().bytes().hex());
        } else if (move instanceof Move.Wait wait) {
            node.put("wait", wait.millis());
        } else if (move instanceof Move.Flap flap) {
            node.put("flap", flap.link());
        }
    }

    /** Throws {@link UsageException}, naming the file and what is wrong in it. */
    static FuzzCase read(Path file) {
        return JsonFiles.parse(file.toString(), TextFiles.read(file, LIMIT_MEBIBYTES), root -> {
            JsonFiles.requireFormat(root, FORMAT, "a saved finding");
            if (!root.has("finding")) {
                throw new UsageException("not a saved finding: 'finding' is missing");
            }
            return root.has("codec") ? ofCodec(root) : ofDevice(root);
        });
    }

    private static FuzzCase ofCodec(JsonNode root) {
        if (word(root, "codec").equals(LineCodec.NAME)) {
            return LineCodec.input(JsonFiles.bytes(root, "bytes"));
        }
        Codecs.Entry entry = Codecs.named(word(root, "codec"));
        return new FuzzCase.OfCodec(
                entry.codec(),
                Settings.of(entry.protocol(), JsonFiles.scalars(root, "settings")),
                JsonFiles.scalars(root, "context"),
                JsonFiles.bytes(root, "bytes"));
    }

    private static FuzzCase ofDevice(JsonNode root) {
        Protocol protocol = Protocols.named(word(root, "protocol"));
        String name = word(root, "state");
        List<String> names = protocol.fuzzStates().stream().map(FuzzState::name).toList();
        if (!names.contains(name)) {
            throw new UsageException("unknown state '" + name + "' (there are " + String.join(", ", names) + ")");
        }
        if (!root.path("moves").isArray()) {
            throw new UsageException("'moves' must be a list");
        }
        List<Move> moves = new ArrayList<>();
        for (JsonNode node : root.path("moves")) {
            try {
                moves.add(move(node));
            } catch (UsageException e) {
                throw new UsageException("move " + (moves.size() + 1) + ": " + e.reason());
            }
        }
        return new FuzzCase.OfDevice(
                protocol, protocol.fuzzStates().get(names.indexOf(name)), number(root, "seed", Long.MAX_VALUE), moves);
    }

    private static Move move(JsonNode node) {
        if (Stream.of("send", "wait", "flap").filter(node::has).count() != 1) {
            throw new UsageException("must have one of 'send', 'wait' and 'flap'");
        }
        if (node.has("wait")) {
            return new Move.Wait(number(node, "wait", LONGEST_WAIT));
        }
        if (node.has("flap")) {
            return new Move.Flap((int) number(node, "flap", Integer.MAX_VALUE));
        }
        Bytes bytes = JsonFiles.bytes(node, "bytes");
        if (bytes.length() > Mutator.MAX_LENGTH) {
            throw new UsageException("'bytes' is over the limit of " + Mutator.MAX_LENGTH + " bytes");
        }
        return new Move.Send(new Conversation.Letter(word(node, "send"), bytes));
    }

    private static String word(JsonNode node, String name) {
        return JsonFiles.text(node, name).strip().toLowerCase(Locale.ROOT);
    }

    private static long number(JsonNode node, String name, long max) {
        JsonNode value = node.path(name);
        if (!value.canConvertToExactIntegral()
                || !value.canConvertToLong()
                || value.longValue() < 0
                || value.longValue() > max) {
            throw new UsageException("'" + name + "' must be a whole number from 0 to " + max);
        }
        return value.longValue();
    }
}
