package dev.meshcert.connection;

import dev.meshcert.bench.Observations;
import dev.meshcert.device.Claims;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Term;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What a device has shown of itself, which wins over all that is declared. */
public final class ShownClaims {
    private final Map<String, String> notices = new TreeMap<>();
    private final Map<String, String> contradictions = new TreeMap<>();
    private Claims claims = Claims.NONE;
    /** A term that keeps being corrected would start the run over without end. */
    private int correctionsLeft = 8;

    Claims claims() {
        return claims;
    }

    /** Tells whether the profile no longer holds. */
    boolean learn(Observations seen, Protocol protocol, Profile profile) {
        Claims before = claims;
        for (String capability : seen.capabilities()) {
            if (!profile.has(capability)) {
                claims = claims.withCapability(capability, true);
                notices.put(
                        capability,
                        "the device has the feature '" + capability
                                + "' but does not declare it; it was tested all the same");
            }
        }
        seen.corrections().forEach((term, value) -> correct(term, value, protocol, profile));
        seen.contradictions().forEach(contradictions::putIfAbsent);
        return !claims.equals(before);
    }

    private void correct(String term, String value, Protocol protocol, Profile profile) {
        boolean isTimer = protocol.vocabulary().find(Term.Kind.TIMER, term).isPresent();
        if ((isTimer ? profile.claims().timers() : profile.claims().values())
                .find(term)
                .equals(Optional.of(value))) {
            return;
        }
        if (correctionsLeft-- <= 0) {
            contradictions.putIfAbsent(term, "it keeps showing other values");
            return;
        }
        claims = isTimer ? claims.withTimer(term, Long.parseLong(value)) : claims.withValue(term, value);
        notices.put(term, "the device shows that its '" + term + "' is not as declared; it was tested with " + value);
    }

    public List<String> terms() {
        return List.copyOf(notices.keySet());
    }

    List<String> notices() {
        return List.copyOf(notices.values());
    }

    public List<String> troubles() {
        return contradictions.entrySet().stream()
                .map(entry -> "the device contradicts what is declared: " + entry.getValue() + "; declare its true '"
                        + entry.getKey() + "'")
                .toList();
    }
}
