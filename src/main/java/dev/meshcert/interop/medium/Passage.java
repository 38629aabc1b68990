package dev.meshcert.interop.medium;

/**
 * What becomes of a frame on its way to one receiver.
 *
 * @param wire the last one that it takes
 * @param arrival when it gets there, unless it is lost
 */
public record Passage(Wire wire, long arrival, boolean lost) {
    static Passage over(Wire wire, long departure) {
        return new Passage(wire, wire.arrivalOfFrameSentAt(departure), wire.losesNextFrame());
    }
}
