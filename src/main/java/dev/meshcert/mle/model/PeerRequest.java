package dev.meshcert.mle.model;

/** A neighbour's message with a Challenge, and how things stood when it came. */
final class PeerRequest {
    final IncomingMessage incoming;
    final int disturbances;
    final int grants;
    final boolean fromUnlinked;

    /** How many delayed answers had left by then. */
    final int samplesBefore;

    /** The answers to other multicasts that were waiting. */
    int waiting;

    /** Whether the device has no lawful reason to stay silent. */
    boolean owed;

    boolean answered;

    PeerRequest(IncomingMessage incoming, boolean fromUnlinked, int samplesBefore) {
        this.samplesBefore = samplesBefore;
        this.incoming = incoming;
        this.fromUnlinked = fromUnlinked;
        disturbances = incoming.sender().disturbances;
        grants = incoming.sender().grants;
    }

    long time() {
        return incoming.time();
    }
}
