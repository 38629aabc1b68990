package dev.meshcert.capture.net;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.modes.CCMBlockCipher;
import org.bouncycastle.crypto.modes.CCMModeCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.jspecify.annotations.Nullable;

/** Opens secured 802.15.4 frames with the given keys, and notes which station uses which. */
public final class LinkSecurity {
    private static final int KEY_LENGTH = 16;
    private static final int MAX_STATIONS = 4096;
    private static final int FIRST_GUESSES = 50_000;

    /**
     * A station that secures frames with a key.
     *
     * @param key empty for a key that is none of those given
     */
    public record Use(long eui64, Bytes key) {}

    private final List<Bytes> keys;
    private final Set<Long> stations = new LinkedHashSet<>();
    private final Map<MacAddress, Long> ownerOfShortAddress = new HashMap<>();
    private final Map<Use, FrameNumbers> uses = new LinkedHashMap<>();
    private final FrameNumbers untried = new FrameNumbers();
    private @Nullable CCMModeCipher ccm;
    private long guessesLeft = FIRST_GUESSES;

    public LinkSecurity(List<Bytes> keys) {
        this.keys = keys.stream().filter(key -> key.length() == KEY_LENGTH).toList();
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

    /** The plain payload. A frame without a MIC stays shut, since a wrong key would open it too. */
    @Nullable
    Bytes open(MacFrame frame, MacFrame.Security security, long number) {
        if (security.micLength() == 0 || frame.bytes().length() - frame.payloadStart() < security.micLength()) {
            untried.add(number);
            return null;
        }
        for (long eui64 : candidates(frame.source())) {
            for (Bytes key : keys) {
                Bytes payload = decrypt(frame, security, eui64, key);
                if (payload != null) {
                    if (frame.source().size() != MacAddress.EXTENDED) {
                        ownerOfShortAddress.put(frame.source(), eui64);
                    }
                    note(new Use(eui64, key), number);
                    return payload;
                }
            }
        }
        if (Fcs.ends(frame.bytes())) {
            untried.add(number);
        } else if (frame.source().size() == MacAddress.EXTENDED) {
            note(new Use(frame.source().bits(), Bytes.EMPTY), number);
        }
        return null;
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

    private @Nullable Bytes decrypt(MacFrame frame, MacFrame.Security security, long eui64, Bytes key) {
        if (ccm == null) {
            ccm = CCMBlockCipher.newInstance(AESEngine.newInstance());
        }
        byte[] all = frame.bytes().toArray();
        int clear = security.encrypts() ? frame.payloadStart() : all.length - security.micLength();
        Bytes nonce = new ByteWriter()
                .bigEndian(8, eui64)
                .bigEndian(4, security.counter())
                .u8(security.level())
                .toBytes();
        KeyParameter secret = new KeyParameter(key.toArray());
        ccm.init(
                false,
                new AEADParameters(secret, 8 * security.micLength(), nonce.toArray(), Arrays.copyOf(all, clear)));
        ccm.processBytes(all, clear, all.length - clear, null, 0);
        try {
            ccm.doFinal(all, clear);
            return Bytes.copyOf(all, frame.payloadStart(), all.length - security.micLength());
        } catch (InvalidCipherTextException e) {
            return null;
        }
    }
}
