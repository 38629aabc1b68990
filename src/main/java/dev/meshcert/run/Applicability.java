package dev.meshcert.run;

import dev.meshcert.catalog.Conditions;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.protocol.Profile;
import dev.meshcert.results.Verdict;
import java.util.Optional;

/** Decides, from declarations alone, that a scenario is not to be started. */
public final class Applicability {
    private Applicability() {}

    public static Optional<Outcome> exclusion(Conditions conditions, Profile profile) {
        for (String capability : conditions.with()) {
            if (!profile.has(capability)) {
                return notApplicable("the device does not declare the optional capability '" + capability + "'");
            }
        }
        for (String capability : conditions.without()) {
            if (profile.has(capability)) {
                return notApplicable("it is for devices without the capability '" + capability + "'");
            }
        }
        for (String reading : conditions.readings()) {
            String[] parts = reading.split("=", 2);
            if (!profile.settings().is(parts[0], parts[1])) {
                return notApplicable("it is for the reading " + reading);
            }
        }
        return conditions.needs().stream()
                .filter(control -> !profile.can(control))
                .findFirst()
                .map(control -> Outcome.of(
                        Verdict.NOT_RUN, UnsupportedException.lacking(control).reason()));
    }

    private static Optional<Outcome> notApplicable(String reason) {
        return Optional.of(Outcome.of(Verdict.NOT_APPLICABLE, reason));
    }
}
