package dev.meshcert.capture;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.select.Sender;
import dev.meshcert.device.Claims;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What the user knows of a capture.
 *
 * @param claims the settings and values that were given, with no defaults
 * @param threadKey a Thread network key; empty if there is none
 * @param ports UDP ports that carry the protocol; with none, its traffic is told by its looks
 * @param senders the only senders to judge; with none, all are
 * @param contexts the 64-bit prefix of each 6LoWPAN context
 * @param again the command that repeats the check, without its keys
 */
public record CheckOptions(
        Claims claims,
        List<Bytes> keys,
        Bytes threadKey,
        Set<Integer> ports,
        List<String> senders,
        Map<Integer, Long> contexts,
        boolean strict,
        String again) {

    public boolean chooses(Sender sender) {
        return senders.isEmpty() || senders.stream().anyMatch(sender::isCalled);
    }
}
