package dev.meshcert.rig.bare;

import dev.meshcert.device.Device;
import dev.meshcert.device.Greeting;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.RigCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Opens a bare device. */
public final class BareConnector implements Connector {
    private final BareRigSettings settings;
    private final Greeting greeting;
    private final SilenceDetector silence;

    /** The greeting is what the rig file says on the device's behalf. */
    public BareConnector(BareRigSettings settings, Greeting greeting) {
        this.settings = settings;
        this.greeting = greeting;
        this.silence =
                new SilenceDetector(settings.patience(), settings.wiring().advice());
    }

    @Override
    public Device connect(Optional<Protocol> wanted) {
        silence.broken();
        return settings.wiring().wrap(new BareDevice(settings, greeting, silence, 0));
    }

    @Override
    public Device reconnect(Optional<Protocol> wanted) {
        silence.check();
        return settings.wiring().wrap(new BareDevice(settings, greeting, silence, settings.patience()));
    }

    /** A device that speaks when it has booted ends the wait early. */
    @Override
    public long overheadMillis() {
        return settings.reset().isPresent() ? settings.boot() / 2 : 0;
    }

    @Override
    public List<RigCheck> checks() {
        List<RigCheck> checks = new ArrayList<>(settings.wiring().checks());
        settings.reset().ifPresent(command -> checks.add(command.check()));
        return checks;
    }

    @Override
    public String advice() {
        return settings.wiring().advice();
    }
}
