package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.BadFieldException;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** A test build of the reference node. */
public class AmpFirmware implements Firmware {
    private final Parts parts;

    public AmpFirmware(Parts parts) {
        this.parts = parts;
    }

    @Override
    public Set<String> actions() {
        Set<String> actions = new TreeSet<>(Set.of(Agent.SEND, Agent.BURST, Agent.SHUTDOWN));
        if (parts.has(Terms.REBALANCING)) {
            actions.add(Agent.REBALANCE);
        }
        if (parts.has(Terms.ROUTING)) {
            actions.add(Agent.LOCATE);
        }
        return actions;
    }

    @Override
    public Claims claims() {
        Timing timing = parts.timing();
        Claims claims = Claims.NONE
                .withSettings(parts.settings())
                .withValue(Terms.LINKS, 64)
                .withTimer(Terms.REPLY, timing.reply())
                .withTimer(Terms.OFFER_WAIT, timing.offerWait())
                .withTimer(Terms.HELLO_INTERVAL, timing.helloInterval())
                .withTimer(Terms.TEMPORARY_WAIT, timing.offerWait())
                .withTimer(Terms.GOODBYE_WAIT, timing.goodbyeWait())
                .withTimer(Terms.ROUTE_TIMEOUT, timing.routeTimeout())
                .withTimer(Terms.DISCOVERY_WAIT, Discovery.TRIES * timing.discoveryRetry());
        for (String capability :
                List.of(Terms.ROUTING, Terms.REBALANCING, Terms.TEMPORARY_ADDRESS, Terms.GATEWAY, Terms.SOFT_GATEWAY)) {
            claims = claims.withCapability(capability, parts.has(capability));
        }
        return claims;
    }

    @Override
    public final Stack boot(Platform platform, Fields configuration) {
        return BurstAgent.around(board -> stack(board, configuration), platform, parts.format());
    }

    /** The stack alone, without the agent around it. */
    protected Stack stack(Platform platform, Fields configuration) {
        Optional<Pool> pool = Agent.initialPool(configuration);
        if (configuration.flag(Agent.SOFT_GATEWAY) && parts.has(Terms.SOFT_GATEWAY)) {
            if (pool.isPresent()) {
                throw new BadFieldException("a soft gateway cannot be an initial node");
            }
            return new SoftGateway(platform, parts);
        }
        if (pool.isPresent() && !pool.get().isAssignable()) {
            throw new BadFieldException("the pool " + pool.get() + " is empty, wraps or holds a reserved address");
        }
        return new AmpStack(platform, parts, AddressSet.of(pool.stream().toList()));
    }
}
