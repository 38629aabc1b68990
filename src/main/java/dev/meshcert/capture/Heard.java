package dev.meshcert.capture;

import java.util.List;

/**
 * All that reading a capture has found.
 *
 * @param messages how many were decoded, copies included
 * @param holdsProtocol whether anything shows that the frames which were judged are the protocol's at all
 * @param wrongKey whether keys were given and needed, and none opened anything
 */
record Heard(Evidence evidence, long messages, boolean holdsProtocol, boolean wrongKey, List<String> notices) {}
