package dev.meshcert.rig.file;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Term;
import dev.meshcert.results.Declaration;
import dev.meshcert.text.Suggestions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.tomlj.TomlArray;

/** Reads what a rig file states about the device, and checks it against the protocol's vocabulary and catalogue. */
final class ClaimsReader {
    private final RigTable root;
    private final Protocol protocol;

    ClaimsReader(RigTable root, Protocol protocol) {
        this.root = root;
        this.protocol = protocol;
    }

    static String tableOf(Term.Kind kind) {
        return kind == Term.Kind.CAPABILITY ? "capabilities" : kind.name().toLowerCase(Locale.ROOT) + "s";
    }

    Fields terms(Term.Kind kind) {
        Fields terms = Fields.NONE;
        for (RigEntry entry : root.table(tableOf(kind)).flattened(table -> false)) {
            Term term = protocol.vocabulary().find(kind, entry.name()).orElseThrow(() -> unknown(kind, entry));
            terms = terms.with(term.name(), checked(term, entry));
        }
        return terms;
    }

    private RuntimeException unknown(Term.Kind kind, RigEntry entry) {
        List<String> names =
                protocol.vocabulary().all(kind).stream().map(Term::name).toList();
        String hint = protocol.vocabulary().terms().stream()
                .filter(term -> term.name().equals(entry.name()))
                .map(term -> "; it belongs in [" + tableOf(term.kind()) + "]")
                .findFirst()
                .orElse(Suggestions.didYouMean(entry.name(), names));
        if (hint.isEmpty()) {
            hint = "; " + protocol.title() + " has " + (names.isEmpty() ? "none" : String.join(", ", names));
        }
        return entry.error("unknown " + kind.name().toLowerCase(Locale.ROOT) + " " + entry.quotedName() + hint);
    }

    private static String checked(Term term, RigEntry entry) {
        if (term.kind() == Term.Kind.CAPABILITY) {
            return entry.flag() ? "1" : "0";
        }
        String text = spelled(entry);
        Object parsed;
        try {
            parsed = term.parser().apply(text);
        } catch (IllegalArgumentException e) {
            // A message of any other form may quote the value.
            String message = String.valueOf(e.getMessage());
            String unit = term.kind() == Term.Kind.TIMER ? " (milliseconds)" : "";
            throw message.startsWith("must be ")
                    ? entry.error(entry.quotedName() + " " + message + unit)
                    : entry.error(entry.quotedName() + " has the wrong form for: " + term.description());
        }
        // TOML would turn 0x2a into 42, which then reads as other hex digits.
        if (entry.value() instanceof Long && !(parsed instanceof Number)) {
            throw entry.mustBe("in quotes");
        }
        return term.kind() == Term.Kind.SETTING ? text.toLowerCase(Locale.ROOT) : text;
    }

    private static String spelled(RigEntry entry) {
        if (entry.value() instanceof TomlArray) {
            return entry.items().stream().map(ClaimsReader::spelled).collect(Collectors.joining(","));
        }
        if (entry.value() instanceof String || entry.value() instanceof Long || entry.value() instanceof Boolean) {
            return entry.value().toString().strip();
        }
        throw entry.mustBe("a whole number, or text in quotes");
    }

    /** By id in upper case. */
    Map<String, Declaration> declarations() {
        Map<String, Declaration> declarations = new LinkedHashMap<>();
        for (RigEntry found : root.table("declarations").flattened(this::namesRequirement)) {
            RigEntry entry = found.named(found.name().toUpperCase(Locale.ROOT));
            Rule rule = Catalog.of(protocol).rule(entry.name()).orElseThrow(() -> unknownRequirement(entry));
            if (!rule.isDeclared()) {
                throw entry.error(entry.name() + " is tested, so it cannot be declared");
            }
            declarations.put(entry.name(), declaration(entry));
        }
        return declarations;
    }

    private boolean namesRequirement(RigEntry table) {
        return Catalog.of(protocol).rule(table.name()).isPresent()
                || table.table().find("met").isPresent();
    }

    private RuntimeException unknownRequirement(RigEntry entry) {
        List<String> ids = Catalog.of(protocol).rules().stream()
                .filter(Rule::isDeclared)
                .flatMap(rule -> rule.ids().stream())
                .toList();
        String suggestion = Suggestions.didYouMean(entry.name(), ids);
        return entry.error("unknown requirement " + entry.quotedName()
                + (suggestion.isEmpty() ? "; those to declare are " + String.join(", ", ids) : suggestion));
    }

    private static Declaration declaration(RigEntry entry) {
        if (!entry.isTable()) {
            return new Declaration(entry.flag(), "");
        }
        RigTable answer = entry.table().allow(List.of("met", "note"));
        return new Declaration(
                answer.get("met").flag(),
                answer.find("note")
                        .filter(note -> !note.value().equals(""))
                        .map(RigEntry::text)
                        .orElse(""));
    }
}
