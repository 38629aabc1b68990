package dev.meshcert.capture.select;

import java.util.List;

/**
 * What a capture has turned out to hold.
 *
 * @param messages how many were decoded, copies included
 * @param holdsProtocol whether anything shows that the frames which were judged are the protocol's at all
 * @param wrongKey whether keys were given and needed, and none opened anything
 */
public record FilterSummary(long messages, boolean holdsProtocol, boolean wrongKey, List<String> notices) {}
