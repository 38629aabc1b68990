package dev.meshcert.interop;

import dev.meshcert.catalog.Version;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.interop.mesh.CellDevices;
import dev.meshcert.interop.mesh.MeshDevice;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Settings;
import dev.meshcert.results.InteropResult;
import dev.meshcert.run.ResultBuilder;
import java.util.List;

/** Makes one protocol's reference nodes: the matrix's own row and column, and those that fill a mesh. */
record ReferenceNodes(Protocol protocol, Settings settings) {
    static final String LABEL = "reference";

    MeshDevice plain() {
        return member(protocol.reference(settings));
    }

    /** It joins the other's network, but keeps its own readings, so that a difference in those shows. */
    MeshDevice facing(MeshDevice other) {
        return companion(settings, List.of(other.profile()));
    }

    /** A filler takes the readings of the nearer device too, so that only the pair itself can disagree. */
    CellDevices around(MeshDevice row, MeshDevice column) {
        List<MeshDevice> pair = List.of(row, column);
        return new CellDevices(pair, role -> {
            Profile nearer = pair.get(role).profile();
            return companion(
                    nearer.settings(), List.of(nearer, pair.get(1 - role).profile()));
        });
    }

    InteropResult.Entrant entrant() {
        MeshDevice member = plain();
        return new InteropResult.Entrant(
                LABEL, LABEL, ResultBuilder.device(protocol, member.device().greeting(), member.profile()));
    }

    private MeshDevice companion(Settings readings, List<Profile> neighbours) {
        return member(protocol.meshing().orElseThrow().companion(readings, neighbours));
    }

    private MeshDevice member(Firmware firmware) {
        Device device = new SimulatedDevice(protocol.name(), "meshcert reference", Version.current(), firmware);
        return new MeshDevice(LABEL, device, new Profile(protocol, device.greeting(), Claims.NONE, Fields.NONE, 0));
    }
}
