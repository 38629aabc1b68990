package dev.meshcert.cli;

/**
 * The jar's main class. Java exits 1 for a class that is too new and for an uncaught error, and 1 is a verdict. This
 * class is compiled for Java 8, so that an old Java gets as far as its message.
 */
public final class Start {
    private static final int CANNOT_START = 2;
    private static final int INCOMPLETE = 3;

    private Start() {}

    public static void main(String[] arguments) {
        int exitCode = CANNOT_START;
        try {
            Class.forName("dev.meshcert.cli.Main");
            exitCode = INCOMPLETE;
            Main.main(arguments);
        } catch (UnsupportedClassVersionError e) {
            System.err.println("meshcert: needs Java 17 or later, not " + System.getProperty("java.version"));
        } catch (Throwable e) {
            System.err.println("meshcert: " + (exitCode == CANNOT_START ? "cannot start: " : "internal error: ") + e);
        } finally {
            System.exit(exitCode);
        }
    }
}
