package dev.meshcert.cli;

import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The choice of readings. */
final class SettingOptions {
    @Option(
            names = "--set",
            paramLabel = "SETTING=VALUE",
            description = "Picks a reading of a draft; see 'meshcert list terms'. May be repeated.")
    Map<String, String> given = new LinkedHashMap<>();

    /** In lower case, and checked. */
    Fields chosen() {
        Map<String, String> chosen = new LinkedHashMap<>();
        given.forEach((name, value) ->
                chosen.put(name.strip().toLowerCase(Locale.ROOT), value.strip().toLowerCase(Locale.ROOT)));
        Fields fields = Fields.of(chosen);
        if (!chosen.isEmpty()) {
            Protocols.all().forEach(protocol -> Settings.of(protocol, fields));
        }
        return fields;
    }

    List<String> arguments() {
        return chosen().asMap().entrySet().stream()
                .flatMap(choice -> Stream.of("--set", choice.getKey() + "=" + choice.getValue()))
                .toList();
    }
}
