package dev.meshcert.umesh.steps;

import dev.meshcert.steps.Words;

/** How a uORP message reaches the device. */
public enum DeliveryForm {
    /** A request goes to all, and any other message to the device. */
    @Words("as usual")
    USUAL,
    @Words("sent to all")
    TO_ALL,
    @Words("sent to the device")
    TO_DEVICE,
    @Words("sent to the device's previous TID")
    TO_PREVIOUS_TID,
    @Words("sent to another node")
    TO_ANOTHER,
    @Words("damaged on its way")
    DAMAGED,
    @Words("that lacks its last byte")
    CUT
}
