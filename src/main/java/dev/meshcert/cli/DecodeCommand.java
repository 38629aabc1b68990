package dev.meshcert.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Settings;
import dev.meshcert.text.UsageException;
import dev.meshcert.vectors.Codecs;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "decode",
        description = "Prints a message's fields as JSON. Exits 1 if the bytes are refused.",
        footerHeading = "%nExample:%n",
        footer = "  meshcert decode --protocol mle ff 00 03 02 ab cd")
final class DecodeCommand extends Subcommand {
    @Option(
            names = {"--protocol", "--codec"},
            paramLabel = "NAME",
            required = true,
            description = "amp, mle, umesh or uorp.")
    String codecName = "";

    @Option(
            names = "--context",
            paramLabel = "NAME=VALUE",
            description = "What is not in the bytes, as in a vector file. May be repeated.")
    Map<String, String> context = new LinkedHashMap<>();

    @Mixin
    SettingOptions settings = new SettingOptions();

    @Parameters(paramLabel = "HEX", arity = "1..*", description = "The message. Spaces, colons and 0x are allowed.")
    List<String> hex = new ArrayList<>();

    @Option(names = "--key", paramLabel = "HEX", description = "Short for --context key=HEX.")
    void key(String key) {
        shortcuts.put("key", key);
    }

    @Option(names = "--source", paramLabel = "ADDRESS", description = "Short for --context source=ADDRESS.")
    void source(String address) {
        shortcuts.put("source", address);
    }

    @Option(names = "--destination", paramLabel = "ADDRESS", description = "Short for --context destination=ADDRESS.")
    void destination(String address) {
        shortcuts.put("destination", address);
    }

    private final Map<String, String> shortcuts = new LinkedHashMap<>();

    @Override
    public Integer call() {
        Codecs.Entry entry = Codecs.named(codecName);
        try {
            Codec.Decoded decoded = entry.codec()
                    .decode(
                            message(),
                            Fields.of(context).with(Fields.of(shortcuts)),
                            Settings.of(entry.protocol(), settings.chosen()));
            out().println(new ObjectMapper().valueToTree(decoded.fields()).toPrettyString());
            return 0;
        } catch (MalformedException e) {
            err().println("refused: " + e.reason());
            return 1;
        } catch (BadFieldException e) {
            throw new UsageException("this message needs more --context: " + e.getMessage());
        }
    }

    private Bytes message() {
        try {
            return Bytes.fromHex(String.join(" ", hex));
        } catch (IllegalArgumentException e) {
            throw new UsageException("the message: " + e.getMessage());
        }
    }
}
