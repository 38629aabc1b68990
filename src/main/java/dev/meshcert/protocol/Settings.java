package dev.meshcert.protocol;

import dev.meshcert.device.Fields;
import dev.meshcert.text.UsageException;
import java.util.Locale;
import java.util.Map;

/** One value for each of a protocol's settings. */
public record Settings(Fields fields) {
    public static Settings defaults(Protocol protocol) {
        return of(protocol, Fields.NONE);
    }

    /**
     * The defaults, changed by the choices that are this protocol's. Those of another protocol are passed over.
     *
     * @throws UsageException for a name or a value that no protocol knows
     */
    public static Settings of(Protocol protocol, Fields chosen) {
        Vocabulary vocabulary = protocol.vocabulary();
        Fields fields = Fields.NONE;
        for (Term term : vocabulary.all(Term.Kind.SETTING)) {
            fields = fields.with(term.name(), String.valueOf(term.fallback()));
        }
        for (Map.Entry<String, String> choice : chosen.asMap().entrySet()) {
            String name = choice.getKey().toLowerCase(Locale.ROOT);
            ownerOf(name, protocol)
                    .vocabulary()
                    .problem(Term.Kind.SETTING, name, choice.getValue())
                    .ifPresent(problem -> {
                        throw new UsageException(problem);
                    });
            if (fields.has(name)) {
                fields = fields.with(name, choice.getValue().toLowerCase(Locale.ROOT));
            }
        }
        return new Settings(fields);
    }

    /** The protocol that a setting's name starts with, since one command line may hold the settings of several. */
    static Protocol ownerOf(String name, Protocol otherwise) {
        return Protocols.find(name.substring(0, Math.max(0, name.indexOf('.')))).orElse(otherwise);
    }

    public String get(String name) {
        return fields.text(name);
    }

    public boolean is(String name, String value) {
        return get(name).equals(value);
    }

    public Settings with(String name, String value) {
        return new Settings(fields.with(name, value));
    }
}
