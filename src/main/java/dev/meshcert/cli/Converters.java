package dev.meshcert.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Reads numbers and paths. The parser's own converters complain in Java's terms. */
final class Converters {
    private Converters() {}

    static void register(CommandLine line) {
        line.registerConverter(Long.class, text -> number(text, Long::valueOf))
                .registerConverter(long.class, text -> number(text, Long::valueOf))
                .registerConverter(Integer.class, text -> number(text, Integer::valueOf))
                .registerConverter(int.class, text -> number(text, Integer::valueOf))
                .registerConverter(Path.class, Converters::path);
    }

    private static <T extends Number> T number(String text, Function<String, T> parser) {
        try {
            return parser.apply(text.strip());
        } catch (NumberFormatException e) {
            throw new TypeConversionException("'" + text + "' is not a whole number, or is too large");
        }
    }

    private static Path path(String text) {
        // An unset shell variable would otherwise stand for the current folder.
        if (text.isEmpty()) {
            throw new TypeConversionException("the path is empty");
        }
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            boolean ascii = text.chars().allMatch(character -> character < 0x80);
            throw new TypeConversionException("'" + text + "' is not a valid path"
                    + (ascii ? "" : " in this locale; use a UTF-8 one, as with LC_ALL=C.UTF-8"));
        }
    }
}
