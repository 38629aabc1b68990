package dev.meshcert.mle.stack;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Names;
import java.util.Set;

/** The reference node's image. Its timers are short, so that a run on a real clock is short too. */
public record MleFirmware(Claims claims, Parts parts) implements Firmware {
    public static MleFirmware reference(Fields settings) {
        Claims claims = Claims.NONE
                .withSettings(settings)
                .withCapability(Names.ADVERTISEMENTS, true)
                .withCapability(Names.CHALLENGE_BACK, true)
                .withCapability(Names.COUNTER_IDR, true)
                .withCapability(Names.LINK_SECURITY, true)
                .withCapability(Names.LINK_TIMEOUT, true)
                .withCapability(Names.PARAMETER_REQUESTS, true)
                .withCapability(Names.REJECTS_WHEN_FULL, true)
                .withCapability(Names.RETRANSMISSION, true)
                .withCapability(Names.ROUTER, true)
                .withCapability(Names.SENDS_LINK_REQUESTS, true)
                .withCapability(Names.SENDS_PARAMETER_REQUESTS, true)
                .withCapability(Names.SENDS_UPDATES, true)
                .withCapability(Names.SHORT_ADDRESS, true)
                .withCapability(Names.UNICAST_LINK_QUALITY, true)
                .withCapability(Names.UPDATES, true)
                .withTimer(Names.RESPONSE, 20)
                .withTimer(Names.ADVERTISEMENT, 500)
                .withTimer(Names.LINK_TIMEOUT, 4000)
                .withTimer(Names.URT, 1000)
                .withTimer(Names.MRT, 5000)
                .withValue(Names.SECURITY_LEVEL, 5)
                .withValue(Names.KEY_IDENTIFIER, "01")
                .withValue(Names.CHALLENGE_LENGTH, 8)
                .withValue(Names.MRC, 3)
                .withValue(Names.MAX_LINKS, 16);
        return new MleFirmware(claims, new Parts());
    }

    @Override
    public Set<String> actions() {
        return Set.of(
                Names.LINK_REQUEST,
                Names.SET_PARAMETER,
                Names.REQUEST_PARAMETERS,
                Names.SET_COUNTER,
                Names.SET_KEY,
                Names.KEY_CHECK);
    }

    @Override
    public Stack boot(Platform platform, Fields configuration) {
        return new MleStack(Node.of(platform, claims, configuration), parts);
    }
}
