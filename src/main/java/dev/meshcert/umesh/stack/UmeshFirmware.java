package dev.meshcert.umesh.stack;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Mode;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;

/** A uMesh node built of some parts, following the given readings. */
public record UmeshFirmware(Parts parts, Fields settings) implements Firmware {
    private static final long REACTION_MARGIN = 100;

    @Override
    public Set<String> actions() {
        Set<String> actions = new HashSet<>(
                Set.of(Actions.SEND, Actions.INSTALL_KEY, Actions.SET_COUNTER, Actions.NEIGHBOUR_RENAMED));
        if (parts.routes()) {
            actions.addAll(
                    Set.of(Actions.DISCOVER, Actions.LINK_QUALITY, Actions.LABELLED_DATA, Actions.NEIGHBOUR_LOST));
        }
        return actions;
    }

    @Override
    public Claims claims() {
        Claims claims = Claims.NONE;
        for (Mode mode : parts.modes()) {
            claims = claims.withCapability(Terms.capability(mode), true);
        }
        long discovery = IntStream.range(0, Searches.ATTEMPTS)
                .mapToLong(parts::searchWait)
                .sum();
        return claims.withCapability(Terms.UORP, parts.routes())
                .withTimer(Terms.REACTION, parts.replyDelay() + REACTION_MARGIN)
                .withTimer(Terms.TID_ROTATION, 2000)
                .withTimer(Terms.TID_GRACE, 1000)
                .withTimer(Terms.DISCOVERY, discovery)
                .withValue(Terms.TID_MAX, parts.highestTid())
                .withValue(Terms.L3_KEY_EXCHANGE, parts.keyExchangeL3())
                .withValue(Terms.L3_UORP, parts.uorpL3())
                .withValue(Terms.LABEL_PARAMETER, parts.labelParameter())
                .withSettings(settings);
    }

    @Override
    public Stack boot(Platform platform, Fields configuration) {
        return new UmeshStack(platform, parts, settings, Configuration.of(configuration));
    }
}
