package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Rules;
import dev.meshcert.protocol.Findings;
import org.jspecify.annotations.Nullable;

/**
 * Why a message is to have no effect.
 *
 * @param rule the requirement that an effect breaks; empty if flaws of several rules could explain it
 * @param kind the message, as in "a message with a wrong MIC"
 * @param binding whether the rule is a MUST. A device that breaks no MUST may act on the other flaws.
 */
record Flaw(String rule, String kind, boolean binding) {
    static final Flaw AMBIGUOUS = new Flaw("", "", false);

    static Flaw must(String rule, String kind) {
        return new Flaw(rule, kind, true);
    }

    static Flaw should(String rule, String kind) {
        return new Flaw(rule, kind, false);
    }

    /** The flaw to blame for an effect that either this or an earlier one may have had. */
    Flaw or(@Nullable Flaw earlier) {
        return earlier == null || earlier.rule.equals(rule) ? this : AMBIGUOUS;
    }

    /** For an effect that has replaced what secured messages had established, which section 12 forbids apart. */
    void blameForReplacing(String effect, Findings findings) {
        if (rule.equals(Rules.IGNORES_UNSECURED)) {
            findings.broken(Rules.KEEPS_SECURED_STATE, "no change to secured state from " + kind, effect);
        }
        blame(effect, findings);
    }

    void blame(String effect, Findings findings) {
        if (!rule.isEmpty()) {
            findings.broken(rule, "no effect from " + kind, effect);
        }
    }
}
