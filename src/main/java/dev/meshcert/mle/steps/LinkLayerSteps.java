package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Profile;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.When;

/** Steps that try the link layer's key from the air, where no agent can be asked for it. */
public final class LinkLayerSteps {
    private static final String LINK_SECURED = " with link-layer security";

    private final Peers world;
    private final Exchanges exchanges;
    private final Profile profile;

    public LinkLayerSteps(Peers world, Exchanges exchanges) {
        this.world = world;
        this.exchanges = exchanges;
        profile = world.session().profile();
    }

    /** Under a wrong key MLE would never see the message, which would pass for a discard. */
    @Given("secured frames from {peer} reach MLE")
    public void securedFramesArrive(Peer peer) {
        if (!profile.can(Controls.CONFIGURE)
                && exchanges
                        .awaitAnswer(exchanges.send(peer, Command.LINK_REQUEST, LINK_SECURED), world.answerWindow())
                        .isEmpty()) {
            throw Undecided.inconclusive("the device answers no Link Request that the link layer has secured, so the"
                    + " air cannot show why it discards one; check '" + Names.LINK_KEY + "' and [radio]");
        }
    }

    @Given("the link layer's key can be tried only from the air")
    public void keysAreHidden() {
        if (profile.can(Names.KEY_CHECK)) {
            throw Undecided.notApplicable("the agent reports the keys themselves");
        }
        if (!profile.can(Controls.SECURE_WITH)) {
            throw UnsupportedException.lacking(Names.KEY_CHECK);
        }
    }

    @When("{peer} sends a Link Request in a frame that is secured with the MLE key")
    public void sendsUnderMleKey(Peer peer) {
        world.act(Controls.SECURE_WITH, Fields.of(Names.KEY, world.keyBytes()));
        exchanges.send(peer, Command.LINK_REQUEST, LINK_SECURED);
        world.act(Controls.SECURE_WITH, Fields.NONE);
    }
}
