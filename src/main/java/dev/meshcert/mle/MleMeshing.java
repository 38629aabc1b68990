package dev.meshcert.mle;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Firmware;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.stack.MleFirmware;
import dev.meshcert.protocol.Meshing;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Settings;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** MLE in mixed meshes. */
final class MleMeshing implements Meshing {
    private static final int ADVERTISEMENTS_PER_TIMEOUT = 10;

    @Override
    public String stepsPackage() {
        return "dev.meshcert.mle.interop";
    }

    @Override
    public boolean hasSharedMedium() {
        return true;
    }

    @Override
    public List<String> networkValues() {
        return List.of(Names.SECURITY_LEVEL, Names.KEY_IDENTIFIER, Names.CHALLENGE_LENGTH);
    }

    @Override
    public long shortestWait(Profile profile) {
        return profile.timer(Names.URT);
    }

    @Override
    public Set<String> declaredDepartures(Profile profile) {
        Set<String> departures = new HashSet<>();
        if (profile.settings().is(Names.TLV_NUMBERS, "draft-06")) {
            departures.add(Rules.TLV_NUMBERS);
        }
        if (profile.number(Names.SECURITY_LEVEL) == 0) {
            departures.add(Rules.SECURED);
        }
        return departures;
    }

    @Override
    public Firmware companion(Settings settings, List<Profile> neighbours) {
        MleFirmware reference = MleFirmware.reference(settings.fields());
        Claims claims = reference.claims();
        for (String name : networkValues()) {
            claims = claims.withValue(name, neighbours.get(0).value(name));
        }
        for (Profile neighbour : neighbours) {
            long advertisement = neighbour.claims().timers().number(Names.ADVERTISEMENT, 0);
            claims = atLeast(claims, Names.LINK_TIMEOUT, ADVERTISEMENTS_PER_TIMEOUT * advertisement);
            claims = atLeast(claims, Names.URT, 2 * (neighbour.timer(Names.RESPONSE) + neighbour.tolerance()));
        }
        return new MleFirmware(claims, reference.parts());
    }

    private static Claims atLeast(Claims claims, String timer, long millis) {
        return claims.withTimer(timer, Math.max(claims.timers().number(timer), millis));
    }
}
