package dev.meshcert.capture.decode;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.lowpan.FrameCipher;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MacFrame;
import dev.meshcert.lowpan.ThreadKeys;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Opens secured 802.15.4 frames with the given keys, and notes which station uses which. */
public final class LinkSecurity {
    private static final int MAX_STATIONS = 4096;
    private static final int FIRST_GUESSES = 50_000;

    /**
     * A station that secures frames with a key.
     *
     * @param key empty for a key that is none of those given
     */
    public record Use(long eui64, Bytes key) {}

    private final List<Bytes> keys;
    private final @Nullable ThreadKeys threadKeys;
    private final Set<Long> stations = new LinkedHashSet<>();
    private final Map<MacAddress, Long> ownerOfShortAddress = new HashMap<>();
    private final Map<Use, FrameNumbers> uses = new LinkedHashMap<>();
    private final FrameNumbers untried = new FrameNumbers();
    private final FrameCipher cipher = new FrameCipher();
    private long guessesLeft = FIRST_GUESSES;
    private long opened;

    LinkSecurity(DecodeOptions options) {
        keys = options.keys().stream()
                .filter(key -> key.length() == FrameCipher.KEY_LENGTH)
                .toList();
        threadKeys = options.threadKeys();
    }

    public Map<Use, FrameNumbers> uses() {
        return uses;
    }

    /** Secured frames on which no key can be tried, so that they may be under any. */
    public FrameNumbers untried() {
        return untried;
    }

    /** Notes a 64-bit address, which may be what stands behind a short one. */
    void heard(MacAddress address) {
        if (address.size() == MacAddress.EXTENDED && stations.size() < MAX_STATIONS) {
            stations.add(address.bits());
        }
    }

    /** How many frames have been opened. */
    long opened() {
        return opened;
    }

    /** A frame without a MIC stays shut, since a wrong key would open it too. */
    static boolean canTry(MacFrame.Security security, long slot) {
        return security.equals(MacFrame.Security.OF_2003)
                || (security.micLength() > 0 && (!security.slotInNonce() || slot != RadioFrame.NO_SLOT));
    }

    /** The plain payload. */
    @Nullable
    Bytes open(MacFrame frame, MacFrame.Security security, long slot, long number) {
        if (!canTry(security, slot) || frame.bytes().length() - frame.payloadStart() < security.micLength()) {
            untried.add(number);
            return null;
        }
        if (threadKeys != null && security.keyIdentifier().equals(ThreadKeys.WELL_KNOWN_IDENTIFIER)) {
            Bytes payload = cipher.open(frame, security, ThreadKeys.WELL_KNOWN_EUI64, ThreadKeys.WELL_KNOWN_KEY);
            if (payload != null) {
                opened++;
                return payload;
            }
        }
        List<Bytes> toTry = keysFor(security);
        for (long eui64 : toTry.isEmpty() ? List.<Long>of() : candidates(frame.source())) {
            for (Bytes key : toTry) {
                Bytes payload = decrypt(frame, security, slot, eui64, key);
                if (payload != null) {
                    if (frame.source().size() != MacAddress.EXTENDED) {
                        ownerOfShortAddress.put(frame.source(), eui64);
                    }
                    note(new Use(eui64, key), number);
                    opened++;
                    return payload;
                }
            }
        }
        // A suite of 2003 may have no MIC, and a sniffer's slot number may be wrong.
        if (security.micLength() == 0 || security.slotInNonce()) {
            untried.add(number);
        } else if (frame.source().size() == MacAddress.EXTENDED) {
            note(new Use(frame.source().bits(), Bytes.EMPTY), number);
        }
        return null;
    }

    /** Thread's MLE key is tried too, since a link layer that uses it must be found out. */
    private List<Bytes> keysFor(MacFrame.Security security) {
        if (threadKeys == null) {
            return keys;
        }
        List<Bytes> all = new ArrayList<>();
        for (int sequence : threadKeys.sequences(security.keyIdentifier())) {
            all.add(threadKeys.linkKey(sequence));
            all.add(threadKeys.mleKey(sequence));
        }
        all.addAll(keys);
        return all;
    }

    private @Nullable Bytes decrypt(MacFrame frame, MacFrame.Security security, long slot, long eui64, Bytes key) {
        if (security.micLength() == 0) {
            return cipher.openOf2003(frame, eui64, key);
        }
        return security.slotInNonce()
                ? cipher.openInSlot(frame, security, eui64, slot, key)
                : cipher.open(frame, security, eui64, key);
    }

    /**
     * The nonce holds the 64-bit address even when the frame does not, so each known one is tried. Every frame earns
     * one guess, which keeps the work in step with the capture when no key fits.
     */
    private List<Long> candidates(MacAddress source) {
        if (source.size() == MacAddress.EXTENDED) {
            return List.of(source.bits());
        }
        Long owner = ownerOfShortAddress.get(source);
        List<Long> candidates = new ArrayList<>(owner == null ? List.of() : List.of(owner));
        if (++guessesLeft >= stations.size()) {
            guessesLeft -= stations.size();
            candidates.addAll(stations);
        }
        return candidates;
    }

    private void note(Use use, long number) {
        // Anyone can make up a frame that no key opens, so those must not crowd out the rest.
        if (uses.size() < (use.key().isEmpty() ? MAX_STATIONS : 2 * MAX_STATIONS) || uses.containsKey(use)) {
            uses.computeIfAbsent(use, unused -> new FrameNumbers()).add(number);
        }
    }
}
