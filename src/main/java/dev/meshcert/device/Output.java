package dev.meshcert.device;

/** Something that a device did, at a time in milliseconds on {@link Device#now()}'s scale. */
public sealed interface Output {
    long time();

    /** A frame handed to the link layer. */
    record Transmission(long time, Frame frame) implements Output {}

    /** A report to the application. Each protocol names its own. */
    record Event(long time, String name, Fields fields) implements Output {}

    /** A line of the device's log. It is evidence and is never judged. */
    record Log(long time, String text) implements Output {}
}
