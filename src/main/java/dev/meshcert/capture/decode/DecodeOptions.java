package dev.meshcert.capture.decode;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.lowpan.ThreadKeys;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What is known beforehand of a capture's lower layers.
 *
 * @param contexts the 64-bit prefix of each 6LoWPAN context
 * @param ownPorts UDP ports that carry the protocol, and so no tunnel
 * @param authentic whether a datagram has the protocol's MIC under a given key
 */
public record DecodeOptions(
        List<Bytes> keys,
        @Nullable ThreadKeys threadKeys,
        Map<Integer, Long> contexts,
        Set<Integer> ownPorts,
        Predicate<Datagram> authentic) {}
