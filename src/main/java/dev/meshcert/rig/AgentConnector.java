package dev.meshcert.rig;

import dev.meshcert.device.Device;
import dev.meshcert.device.agent.AgentDevice;
import dev.meshcert.device.agent.Timeouts;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.rig.radio.FrameAgentDevice;
import dev.meshcert.rig.radio.RadioNetwork;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A device with the agent. The reset command runs before each opening, while it has the port to itself. */
public record AgentConnector(Transport transport, Optional<ResetCommand> reset, Timeouts timeouts, RadioNetwork network)
        implements Connector {
    /** Enough for a port that was just plugged in, and short enough to report a mistyped one soon. */
    private static final long FIRST_PATIENCE = 2000;

    public AgentConnector(Transport transport, Optional<ResetCommand> reset, Timeouts timeouts) {
        this(transport, reset, timeouts, RadioNetwork.DEFAULT);
    }

    @Override
    public Device connect(Optional<Protocol> wanted) {
        return open(reset.isPresent() ? timeouts.greeting() : Math.min(FIRST_PATIENCE, timeouts.greeting()));
    }

    @Override
    public Device reconnect(Optional<Protocol> wanted) {
        return open(timeouts.greeting());
    }

    private Device open(long patience) {
        reset.ifPresent(ResetCommand::run);
        return FrameAgentDevice.over(AgentDevice.over(transport.open(patience), timeouts), network);
    }

    @Override
    public List<RigCheck> checks() {
        List<RigCheck> checks = new ArrayList<>(transport.checks());
        reset.map(ResetCommand::check).ifPresent(checks::add);
        return checks;
    }

    @Override
    public String advice() {
        return transport.advice();
    }

    /** A reset command means that there is one real device behind the transport. */
    @Override
    public boolean opensCopies() {
        return reset.isEmpty() && transport.opensCopies();
    }
}
