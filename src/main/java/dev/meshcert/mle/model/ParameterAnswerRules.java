package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.model.Obligations;
import dev.meshcert.protocol.Findings;
import java.util.HashMap;
import java.util.Map;

/** Section 6.10: the answer to a Network Parameter Request, in one Update or in several, leaves no parameter out. */
final class ParameterAnswerRules {
    private final Declarations declared;
    private final UpdateRules updates;
    private final Obligations<Integer> owed = new Obligations<>();
    private final Map<Integer, Long> givenAt = new HashMap<>();

    ParameterAnswerRules(Declarations declared, UpdateRules updates) {
        this.declared = declared;
        this.updates = updates;
    }

    /** The first Update has come that a request was owed. The rest may be as late as it could have been. */
    void began(long time) {
        for (NetworkParameter value : updates.steadyValues(time)) {
            if (time - givenAt.getOrDefault(value.id(), Declarations.NEVER) > declared.answerWindow
                    && !owed.isOwed(value.id())) {
                owed.owe(
                        value.id(),
                        time + declared.answerWindow,
                        Rules.GIVES_PARAMETERS,
                        () -> value.title() + " in the answer to a Network Parameter Request");
            }
        }
    }

    void sent(long time, NetworkParameter parameter, Findings findings) {
        givenAt.put(parameter.id(), time);
        owed.meet(parameter.id(), findings);
    }

    void waive() {
        owed.waiveIf(any -> true);
    }

    void timePassed(long now, Findings findings) {
        owed.judge(now, findings);
    }

    long lastDeadline() {
        return owed.lastDeadline();
    }
}
