package dev.meshcert.interop;

import dev.meshcert.catalog.Version;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.interop.mesh.Cast;
import dev.meshcert.interop.mesh.Member;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import dev.meshcert.results.InteropResult;
import dev.meshcert.run.Results;
import java.util.List;

/** Makes one protocol's reference nodes: the matrix's own row and column, and those that fill a mesh. */
record References(Protocol protocol, Settings settings) {
    static final String LABEL = "reference";

    Member plain() {
        return member(protocol.reference(settings));
    }

    /** It joins the other's network, but keeps its own readings, so that a difference in those shows. */
    Member facing(Member other) {
        return companion(settings, List.of(other.profile()));
    }

    /** A filler takes the readings of the nearer device too, so that only the pair itself can disagree. */
    Cast around(Member row, Member column) {
        List<Member> pair = List.of(row, column);
        return new Cast(pair, role -> {
            Profile nearer = pair.get(role).profile();
            return companion(
                    nearer.settings(), List.of(nearer, pair.get(1 - role).profile()));
        });
    }

    InteropResult.Entrant entrant() {
        Member member = plain();
        return new InteropResult.Entrant(
                LABEL, LABEL, Results.device(protocol, member.device().greeting(), member.profile()));
    }

    private Member companion(Settings readings, List<Profile> neighbours) {
        return member(protocol.meshing().orElseThrow().companion(readings, neighbours));
    }

    private Member member(Firmware firmware) {
        Device device = new SimulatedDevice(protocol.name(), "meshcert reference", Version.current(), firmware);
        return new Member(LABEL, device, new Profile(protocol, device.greeting(), Claims.NONE, Fields.NONE, 0));
    }
}
