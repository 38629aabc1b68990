package dev.meshcert.interop.medium;

/**
 * What becomes of a frame on its way to one receiver.
 *
 * @param wire the last one that it takes
 * @param arrival when it gets there, unless it is lost
 */
public record FrameDelivery(OneWayLink wire, long arrival, boolean lost) {
    static FrameDelivery over(OneWayLink wire, long departure) {
        return new FrameDelivery(wire, wire.arrivalOfFrameSentAt(departure), wire.losesNextFrame());
    }
}
