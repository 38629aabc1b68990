package dev.meshcert.umesh.stack;

/**
 * What the link to a neighbour adds to a route.
 *
 * @param bandwidth free, in kbit/s
 */
public record LinkQuality(int cost, long bandwidth) {
    /** For a link that the node has been told nothing about. */
    static final LinkQuality ASSUMED = new LinkQuality(1, 250);
}
