package dev.meshcert.doctor;

import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.DeviceException;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.RigCheck;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Takes a rig through what a run needs of it, from the port inwards, and stops at the first thing that fails. */
public final class Doctor {
    private final Rig rig;
    private final Consumer<CheckResult> listener;

    private Doctor(Rig rig, Consumer<CheckResult> listener) {
        this.rig = rig;
        this.listener = listener;
    }

    /** Reports each result as it comes, and returns whether the rig is fit for a run. */
    public static boolean examine(Rig rig, Optional<Protocol> wanted, Consumer<CheckResult> listener) {
        Doctor doctor = new Doctor(rig, listener);
        boolean anyWillDo = wanted.isEmpty() && rig.connector().servesEveryProtocol();
        return doctor.passes(rig.connector().checks())
                && doctor.examineDevice(anyWillDo ? Protocols.all().stream().findFirst() : wanted);
    }

    private boolean examineDevice(Optional<Protocol> wanted) {
        try (RecoveringConnection connection = RecoveringConnection.open(rig, wanted)) {
            Device device = connection.device().orElse(null);
            if (device == null) {
                return report(CheckResult.fail(
                        "greeting",
                        (connection.whyAbandoned() + ". " + rig.connector().advice()).strip()));
            }
            Protocol protocol = connection.protocol().orElseThrow();
            Profile profile = connection.profile().orElseThrow();
            boolean hasAgent = profile.can(Controls.CONFIGURE);
            if (hasAgent) {
                String identity =
                        (device.greeting().name() + " " + device.greeting().version()).strip();
                report(CheckResult.ok("greeting", identity + " speaks " + protocol.title()));
            }
            VerdictNeeds.of(rig, protocol, profile).forEach(listener);
            if (hasAgent
                    && !(passes(new AgentChecks(device, rig.tolerance()).checks())
                            && passes(
                                    LongRequestCheck.STEP,
                                    () -> LongRequestCheck.of(device, protocol, rig.timeouts())))) {
                return false;
            }
            return passes(ExchangeCheck.STEP, new ExchangeCheck(rig, device, protocol, profile)::results);
        }
    }

    private boolean passes(List<RigCheck> checks) {
        return checks.stream()
                .allMatch(check -> passes(
                        check.name(),
                        () -> List.of(
                                CheckResult.ok(check.name(), check.action().get()))));
    }

    private boolean passes(String step, Supplier<List<CheckResult>> check) {
        try {
            return check.get().stream().allMatch(this::report);
        } catch (DeviceException e) {
            return report(CheckResult.fail(step, e.reason()));
        }
    }

    /** Returns whether to go on. */
    private boolean report(CheckResult result) {
        listener.accept(result);
        return result.grade() != CheckResult.Grade.FAIL;
    }
}
