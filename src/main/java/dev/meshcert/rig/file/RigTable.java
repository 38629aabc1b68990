package dev.meshcert.rig.file;

import dev.meshcert.text.Suggestions;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.tomlj.Toml;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A TOML table whose keys may have any letter case. */
final class RigTable {
    private static final int LIMIT_MEBIBYTES = 1;

    private final RigEntry self;
    private final Map<String, RigEntry> entries = new LinkedHashMap<>();

    RigTable(RigEntry self, TomlTable table) {
        this.self = self;
        for (String key : table.keySet()) {
            TomlPosition position = table.inputPositionOf(List.of(key));
            RigEntry entry = new RigEntry(
                    self.file(),
                    position == null ? self.line() : position.line(),
                    key.strip().toLowerCase(Locale.ROOT),
                    Objects.requireNonNull(table.get(List.of(key))));
            if (entries.put(entry.name(), entry) != null) {
                throw entry.error(entry.quotedName() + " is given twice");
            }
        }
    }

    static RigTable read(Path file) {
        // Text that is copied from a web page often has no-break spaces.
        TomlParseResult parsed =
                Toml.parse(TextFiles.read(file, LIMIT_MEBIBYTES).replace('\u00a0', ' '));
        if (parsed.hasErrors()) {
            TomlParseError error = parsed.errors().get(0);
            throw new UsageException(file + ":" + error.position().line() + ": not valid TOML at column "
                    + error.position().column() + ": " + hint(String.valueOf(error.getMessage())));
        }
        return new RigEntry(file, 1, "", parsed).table();
    }

    // The parser's own message quotes the text.
    private static String hint(String message) {
        if (message.contains("previously defined")) {
            return "this key or table is given twice";
        }
        if (message.contains("escape")) {
            return "a backslash in double quotes starts an escape; use single quotes";
        }
        return "write name = value, with text and hex in straight quotes, and true and false in lower case";
    }

    /** Refuses any other key. */
    RigTable allow(Collection<String> names) {
        for (RigEntry entry : entries.values()) {
            if (!names.contains(entry.name())) {
                String suggestion = Suggestions.didYouMean(entry.name(), names);
                throw entry.error("unknown key " + entry.quotedName() + place()
                        + (suggestion.isEmpty() ? "; the keys are " + String.join(", ", names) : suggestion));
            }
        }
        return this;
    }

    Optional<RigEntry> find(String name) {
        return Optional.ofNullable(entries.get(name));
    }

    RigEntry get(String name) {
        return find(name).orElseThrow(() -> error("'" + name + "' is missing" + place()));
    }

    /** An empty one, if it is absent. */
    RigTable table(String name) {
        return find(name)
                .orElseGet(() -> new RigEntry(self.file(), self.line(), name, Toml.parse("")))
                .table();
    }

    Collection<RigEntry> entries() {
        return entries.values();
    }

    /** The entries by their whole names, since TOML takes the dots in an unquoted name for nested tables. */
    List<RigEntry> flattened(Predicate<RigEntry> isWhole) {
        Map<String, RigEntry> flat = new LinkedHashMap<>();
        flatten("", isWhole, flat);
        return new ArrayList<>(flat.values());
    }

    private void flatten(String prefix, Predicate<RigEntry> isWhole, Map<String, RigEntry> flat) {
        for (RigEntry part : entries.values()) {
            RigEntry entry = part.named(prefix + part.name());
            if (entry.isTable()
                    && !isWhole.test(entry)
                    && !entry.table().entries.isEmpty()) {
                entry.table().flatten(entry.name() + ".", isWhole, flat);
            } else if (flat.put(entry.name(), entry) != null) {
                throw entry.error(entry.quotedName() + " is given twice");
            }
        }
    }

    UsageException error(String problem) {
        return self.error(problem);
    }

    private String place() {
        return self.name().isEmpty() ? "" : " in [" + self.name() + "]";
    }
}
