package dev.meshcert.interop;

import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.DeviceException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.interop.mesh.MeshDevice;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.InteropResult;
import dev.meshcert.run.ResultBuilder;
import java.util.List;
import java.util.Optional;

/** One of the user's devices, held open for the whole run. */
record UserDevice(String label, RecoveringConnection connection) implements AutoCloseable {
    /** Empty once the run has given up on the device. */
    Optional<MeshDevice> member() {
        return connection
                .device()
                .map(device ->
                        new MeshDevice(label, device, connection.profile().orElseThrow()));
    }

    boolean canBeCopied() {
        return connection.rig().connector().opensCopies();
    }

    /** A second instance, for the diagonal. */
    UserDevice openCopy() {
        return new UserDevice(label, RecoveringConnection.open(connection.rig(), connection.protocol()));
    }

    String whyAbsent() {
        return "device " + label + ": " + connection.whyAbandoned();
    }

    void suffered(DeviceException trouble, String during, long millisToNotice) {
        if (trouble instanceof DeviceLostException) {
            connection.lost(during, trouble.reason(), millisToNotice);
        } else if (trouble instanceof DisturbedException disturbed && disturbed.rebooted()) {
            connection.crashed(during, trouble.reason());
        }
    }

    List<String> troubles() {
        return connection.troubles().stream()
                .map(trouble -> "device " + label + ": " + trouble)
                .toList();
    }

    InteropResult.Entrant entrant(Protocol protocol) {
        return new InteropResult.Entrant(
                label,
                connection.rig().description(),
                connection
                        .greeting()
                        .map(greeting -> ResultBuilder.device(
                                protocol, greeting, connection.profile().orElseThrow()))
                        .orElseGet(() -> ResultBuilder.unknownDevice(protocol)));
    }

    @Override
    public void close() {
        connection.close();
    }
}
