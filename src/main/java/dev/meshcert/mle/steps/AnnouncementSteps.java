package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.TlvNumbering;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Steps in which the device announces network parameters, or asks for them. */
public final class AnnouncementSteps {
    private static final long USUAL_DELAY = 5000;

    private record Announcement(NetworkParameter change, Mark mark, HeardMessage update) {}

    private final Peers peers;
    private final ParameterValues values;
    private @Nullable Announcement announcement;

    public AnnouncementSteps(Peers peers, ParameterValues values) {
        this.peers = peers;
        this.values = values;
    }

    @When("the device announces a new parameter value with a delay of {long} ms")
    public void announces(long delay) {
        announce(values.next(values.preferredId()).withDelay(delay));
    }

    @When("the device announces a new value of {string}")
    public void announcesNamed(String title) {
        announce(values.next(ParameterValues.idOf(title)).withDelay(USUAL_DELAY));
    }

    private void announce(NetworkParameter change) {
        Mark mark = peers.act(Names.SET_PARAMETER, ParameterValues.asFields(change));
        announcement = new Announcement(
                change,
                mark,
                peers.expect(
                        "an Update",
                        mark,
                        peers.answerWindow(),
                        heard -> heard.message().is(Command.UPDATE)));
    }

    @Then("an Update goes to a group of all MLE nodes")
    public void isMulticast() {
        Announcement made = Objects.requireNonNull(announcement);
        Ipv6Address group = peers.heard
                .await(
                        made.mark(),
                        peers.answerWindow(),
                        heard -> heard.message().is(Command.UPDATE)
                                && heard.datagram().isMulticast())
                .orElseThrow(() -> new Unmet(
                        "a multicast Update", "a unicast", made.update().output()))
                .datagram()
                .destination();
        if (!Network.isOneHopDestination(group) && !group.equals(peers.network().siteGroup())) {
            throw Undecided.inconclusive(
                    "the Update went to " + group + "; if that is its site group, set mle.site-group");
        }
    }

    /** A device may take the time that it needed to send the Update off the delay. */
    @Then("the Update gives that parameter, delay and value")
    public void isFaithful() {
        Announcement made = Objects.requireNonNull(announcement);
        NetworkParameter change = made.change();
        long least = change.delay()
                - (made.update().time() - made.mark().time())
                - peers.session().tolerance();
        List<NetworkParameter> given = NetworkParameter.in(made.update().message());
        if (given.stream()
                .noneMatch(one -> one.withDelay(change.delay()).equals(change)
                        && one.delay() >= least
                        && one.delay() <= change.delay())) {
            throw new Unmet(change.toString(), given.toString(), made.update().output());
        }
    }

    /** Any numbering counts here, so that the next step can name a wrong one. */
    @When("the device asks {peer} for the network parameters")
    public void asksForParameters(Peer peer) {
        Mark mark = peers.act(
                Names.REQUEST_PARAMETERS,
                Fields.of(Names.DESTINATION, peer.address().bytes()));
        peers.expect(
                "a request for parameters",
                mark,
                peers.answerWindow(),
                heard -> heard.reaches(peer)
                        && (heard.message().command() == TlvNumbering.UPDATE_REQUEST
                                || heard.message().tlvs().stream()
                                        .anyMatch(tlv -> TlvNumbering.REGISTRY.isParameterRequest(tlv)
                                                || TlvNumbering.BODY.isParameterRequest(tlv))));
    }

    @Then("its request is a Network Parameter Request TLV")
    public void requestIsTlv() {
        if (peers.heard.all().stream()
                .flatMap(heard -> heard.message().tlvs().stream())
                .noneMatch(peers.network().numbering()::isParameterRequest)) {
            throw new Unmet("a Network Parameter Request TLV of the declared numbering", "a request in another form");
        }
    }
}
