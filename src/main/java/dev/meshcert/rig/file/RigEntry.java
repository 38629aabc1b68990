package dev.meshcert.rig.file;

import dev.meshcert.protocol.Term;
import dev.meshcert.text.UsageException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.tomlj.TomlArray;
import org.tomlj.TomlTable;

/**
 * One key of a rig file, with its value and its line.
 *
 * @param name in lower case
 */
record RigEntry(Path file, int line, String name, Object value) {
    UsageException error(String problem) {
        return new UsageException(file + ":" + line + ": " + problem);
    }

    UsageException mustBe(String form) {
        return error(quotedName() + " must be " + form);
    }

    /** A name that looks like a secret, pasted on the wrong side of the equals sign, is not shown. */
    String quotedName() {
        return name.matches("(?s).*(\\p{XDigit}[ :-]?){16}.*") || name.length() > 80 ? "(not shown)" : "'" + name + "'";
    }

    String text() {
        if (value instanceof String text && !text.isBlank() && text.indexOf(0) < 0) {
            return text.strip();
        }
        throw mustBe("text in quotes, and not empty");
    }

    String oneOf(List<String> choices) {
        String choice = value instanceof String text ? text.strip().toLowerCase(Locale.ROOT) : "";
        if (!choices.contains(choice)) {
            throw mustBe("one of \"" + String.join("\", \"", choices) + "\"");
        }
        return choice;
    }

    long number(long min, long max) {
        try {
            return Term.range(min, max).apply(value.toString().strip());
        } catch (IllegalArgumentException e) {
            throw error(quotedName() + " " + e.getMessage());
        }
    }

    boolean flag() {
        if (value instanceof Boolean flag) {
            return flag;
        }
        throw mustBe("true or false, without quotes");
    }

    /** A relative path starts from the rig file's folder. */
    Path path() {
        try {
            String text = text();
            return text.startsWith("~/")
                    ? Path.of(System.getProperty("user.home"), text.substring(2))
                    : file.resolveSibling(text);
        } catch (InvalidPathException e) {
            throw mustBe("a path");
        }
    }

    List<RigEntry> items() {
        if (value instanceof TomlArray array) {
            return IntStream.range(0, array.size())
                    .mapToObj(i -> new RigEntry(file, array.inputPositionOf(i).line(), name, array.get(i)))
                    .toList();
        }
        throw mustBe("a list in square brackets");
    }

    boolean isTable() {
        return value instanceof TomlTable;
    }

    RigTable table() {
        if (value instanceof TomlTable table) {
            return new RigTable(this, table);
        }
        throw mustBe("a table");
    }

    RigEntry named(String replacement) {
        return new RigEntry(file, line, replacement, value);
    }
}
