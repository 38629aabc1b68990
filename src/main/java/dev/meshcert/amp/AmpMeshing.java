package dev.meshcert.amp;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.stack.AmpFirmware;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.stack.Timing;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.protocol.Meshing;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Settings;
import java.util.List;

/** AMP in mixed meshes. */
final class AmpMeshing implements Meshing {
    @Override
    public String stepsPackage() {
        return "dev.meshcert.amp.interop";
    }

    @Override
    public boolean hasSharedMedium() {
        return false;
    }

    @Override
    public long shortestWait(Profile profile) {
        Fields timers = profile.claims().timers();
        return Math.min(
                timers.number(Terms.OFFER_WAIT, Long.MAX_VALUE), timers.number(Terms.DISCOVERY_WAIT, Long.MAX_VALUE));
    }

    @Override
    public Firmware companion(Settings settings, List<Profile> neighbours) {
        Timing own = Timing.REFERENCE;
        long slowest = neighbours.stream()
                .mapToLong(profile -> profile.timer(Terms.REPLY) + profile.tolerance())
                .max()
                .orElseThrow();
        // An exchange passes each of two devices twice, which must take no more than half of a wait.
        long stretch = Math.max(1, (8 * slowest + own.offerWait() - 1) / own.offerWait());
        Timing patient = new Timing(
                own.reply(),
                stretch * own.offerWait(),
                stretch * own.helloInterval(),
                stretch * own.goodbyeWait(),
                stretch * own.routeTimeout(),
                stretch * own.discoveryRetry());
        return new AmpFirmware(new Parts(settings.fields()) {
            @Override
            public Timing timing() {
                return patient;
            }
        });
    }
}
