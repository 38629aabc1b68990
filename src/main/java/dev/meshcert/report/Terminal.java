package dev.meshcert.report;

import java.io.Console;
import java.util.Map;

/**
 * What the standard output can show.
 *
 * @param interactive whether a line can be redrawn
 */
public record Terminal(boolean interactive, boolean coloured) {
    enum Colour {
        RED(31),
        GREEN(32),
        YELLOW(33);

        private final int code;

        Colour(int code) {
            this.code = code;
        }
    }

    public static Terminal detect() {
        return of(isTerminal(), System.getProperty("os.name", "").startsWith("Windows"), System.getenv());
    }

    static Terminal of(boolean tty, boolean windows, Map<String, String> environment) {
        boolean interactive = tty && !environment.getOrDefault("TERM", "").equals("dumb");
        // The old Windows console prints escapes as they are; Windows Terminal, which sets WT_SESSION, obeys them.
        boolean obeysEscapes = !windows || environment.containsKey("WT_SESSION");
        return new Terminal(
                interactive,
                interactive
                        && obeysEscapes
                        && environment.getOrDefault("NO_COLOR", "").isEmpty());
    }

    // From Java 22 there is a console even when the output is piped, and a new method tells the two apart.
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }

    String paint(String text, Colour colour) {
        return coloured ? "\033[1;" + colour.code + "m" + text + "\033[0m" : text;
    }
}
