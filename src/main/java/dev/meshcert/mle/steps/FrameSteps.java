package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Profile;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;

/** The scenarios' side of the every-frame rules: these steps make the device talk, and ask the watcher. */
public final class FrameSteps {
    /** How long to listen for Advertisements and retransmissions whose timers are not declared. */
    private static final long LISTENING_TIME = 30_000;

    private final Peers peers;
    private final Exchanges exchanges;
    private final ParameterValues values;

    public FrameSteps(Peers peers, Exchanges exchanges, ParameterValues values) {
        this.values = values;
        this.peers = peers;
        this.exchanges = exchanges;
    }

    /** A message that cannot be read is no answer, so this step goes on without one and leaves it to the next. */
    @When("the device is prompted for every message that it declares")
    public void promptEverything() {
        Peer peer = peers.peer("A");
        SentMessage request = exchanges.send(peer, Command.LINK_REQUEST, "");
        prompt(request).ifPresent(answer -> exchanges.finish(peer, answer));
        prompt(exchanges.send(peer, Command.LINK_REQUEST, " to ff02::1"));
        if (peers.session().profile().has(Names.PARAMETER_REQUESTS)) {
            prompt(exchanges.send(peer, Command.LINK_REQUEST, " with a Network Parameter Request"));
        }
        promptThroughAgent(peer);
        Profile profile = peers.session().profile();
        Mark mark = exchanges
                .send(peers.peer("C"), Command.ADVERTISEMENT, " with I=1 O=1")
                .mark();
        long window =
                peers.answerWindow() + (profile.has(Names.ADVERTISEMENTS) ? profile.timer(Names.ADVERTISEMENT) : 0);
        peers.await(
                mark,
                window,
                heard -> heard.message().has(Tlv.LINK_QUALITY)
                        && heard.datagram().isMulticast());
        peers.session().waitUntil(mark.time() + peers.answerWindow());
        if (profile.can(Names.LINK_REQUEST)) {
            offer(Names.LINK_REQUEST, Fields.of(Names.DESTINATION, Ipv6Address.ALL_ROUTERS.bytes()));
            peers.session().waitFor(peers.responseTime());
        }
        // Only a further message shows whether the last one moved the counter.
        prompt(exchanges.send(peer, Command.LINK_REQUEST, ""));
    }

    private void promptThroughAgent(Peer neighbour) {
        Profile profile = peers.session().profile();
        if (profile.can(Names.LINK_REQUEST)) {
            offer(
                    Names.LINK_REQUEST,
                    Fields.of(Names.DESTINATION, peers.peer("B").address().bytes()));
        }
        if (profile.has(Names.SENDS_PARAMETER_REQUESTS) && profile.can(Names.REQUEST_PARAMETERS)) {
            offer(
                    Names.REQUEST_PARAMETERS,
                    Fields.of(Names.DESTINATION, neighbour.address().bytes()));
        }
        if (profile.has(Names.SENDS_UPDATES) && profile.can(Names.SET_PARAMETER)) {
            offer(Names.SET_PARAMETER, ParameterValues.asFields(values.next(values.preferredId())));
        }
        if (profile.can(Controls.CONFIGURE)
                || (profile.can(Controls.LINK_LAYER) && profile.keys().has(Names.LINK_KEY))) {
            exchanges.sendSecuredData(peers.peer("D"));
        }
    }

    /** An answer has the watcher say that the device has a feature which it does not declare. */
    @When("the device is tried for the features that it does not declare")
    public void probeUndeclared() {
        Profile profile = peers.session().profile();
        Peer peer = peers.peer("A");
        if (!profile.has(Names.ROUTER)) {
            prompt(exchanges.send(peer, Command.LINK_REQUEST, " to ff02::2"));
        }
        if (!profile.has(Names.PARAMETER_REQUESTS)) {
            prompt(exchanges.send(peer, Command.LINK_REQUEST, " with a Network Parameter Request"));
        }
        if (!profile.has(Names.UPDATES) && profile.can(Controls.CONFIGURE)) {
            exchanges.settle(exchanges.send(peer, Command.UPDATE, " with every parameter"));
        }
        Capacity capacity = new Capacity(peers);
        if (!profile.has(Names.REJECTS_WHEN_FULL) && capacity.canBeFilled()) {
            for (int i = 0; i < capacity.most(); i++) {
                Peer newcomer = peers.newPeer();
                prompt(exchanges.send(newcomer, Command.LINK_REQUEST, ""))
                        .ifPresent(answer -> exchanges.finish(newcomer, answer));
            }
        }
        if (!profile.has(Names.ADVERTISEMENTS) || !profile.has(Names.RETRANSMISSION)) {
            peers.session().waitFor(LISTENING_TIME);
        }
    }

    private void offer(String action, Fields fields) {
        try {
            peers.act(action, fields);
        } catch (RefusedException e) {
            // A device that is busy, or whose counter has run out, may decline. Its other messages are still judged.
        }
    }

    private Optional<HeardMessage> prompt(SentMessage request) {
        return exchanges.awaitAnswer(request, peers.answerWindow());
    }

    @Then("every message has one of the two security formats")
    public void securityFormat() {
        requireUnbroken(peers, Rules.SECURITY_FORMAT);
    }

    @Then("every message is a command type and whole TLVs")
    public void commandFormat() {
        requireUnbroken(peers, Rules.COMMAND_FORMAT);
    }

    @Then("every value has the format of its type")
    public void valueFormats() {
        requireUnbroken(peers, Rules.VALUE_FORMATS);
    }

    @Then("no message has two Link Quality TLVs")
    public void oneLinkQuality() {
        requireUnbroken(peers, Rules.ONE_LINK_QUALITY);
    }

    @Then("every Link Quality TLV has whole records and possible IDRs")
    public void linkQualityFormat() {
        requireUnbroken(peers, Rules.LINK_QUALITY_FORMAT);
    }

    @Then("every Update holds only Network Parameter TLVs")
    public void onlyParameters() {
        requireUnbroken(peers, Rules.ONLY_PARAMETERS);
    }

    @Then("every message goes from MLE's port to MLE's port")
    public void port() {
        requireUnbroken(peers, Rules.PORT);
    }

    @Then("every link message and Advertisement has hop limit 255 and a one-hop destination")
    public void oneHop() {
        requireUnbroken(peers, Rules.ONE_HOP);
    }

    @Then("every Update to a link-local address has hop limit 255")
    public void updateHopLimit() {
        requireUnbroken(peers, Rules.UPDATE_HOP_LIMIT);
    }

    @Then("every message is secured")
    public void secured() {
        requireUnbroken(peers, Rules.SECURED);
    }

    @Then("the MLE key opens every secured message")
    public void authentic() {
        requireUnbroken(peers, Rules.AUTHENTIC);
        if (peers.heard().stream().allMatch(heard -> heard.datagram().header() == null)) {
            throw Undecided.inconclusive("the device sent no secured message");
        }
    }

    @Then("the link layer secures no link message or Advertisement")
    public void noLinkSecurity() {
        requireUnbroken(peers, Rules.NO_LINK_SECURITY);
    }

    @Then("every TLV has the type that the draft gives it")
    public void tlvNumbers() {
        requireUnbroken(peers, Rules.TLV_NUMBERS);
    }

    /** Having no breach counts only if the device has sent a message that could be read. */
    static void requireUnbroken(Peers peers, String rule) {
        peers.session().breaches().stream()
                .filter(breach -> breach.requirement().equals(rule))
                .forEach(breach -> {
                    throw new Unmet(breach.expected(), breach.got(), breach.offending());
                });
        if (peers.heard().isEmpty()) {
            throw Undecided.inconclusive("the device sent no message that could be read; check its key and address");
        }
    }
}
