package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import dev.meshcert.device.RefusedException;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Profile;
import io.cucumber.datatable.DataTable;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The scenarios' side of the model: these steps make the device talk, and ask the watcher. */
public final class FrameSteps {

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
        // The model judges the Advertisements of every other scenario too, so one that is slow to come is not awaited.
        boolean periodic = profile.has(Names.ADVERTISEMENTS) && !peers.advertisesSeldom();
        long window = peers.answerWindow() + (periodic ? profile.timer(Names.ADVERTISEMENT) : 0);
        peers.heard.await(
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

    /** The model then reports each feature that shows. A run does this by itself before the scenarios. */
    @Deprecated
    @When("the device is tried for the features that it does not declare")
    public void probeUndeclared() {
        new CapabilityProbes(peers).playUndeclared();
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

    @Deprecated
    @Then("every message has one of the two security formats")
    public void securityFormat() {
        requireUnbroken(peers, Rules.SECURITY_FORMAT);
    }

    @Deprecated
    @Then("every message is a command type and whole TLVs")
    public void commandFormat() {
        requireUnbroken(peers, Rules.COMMAND_FORMAT);
    }

    /** The columns are "TLV", "type" and "bytes", a number or a range. The model also judges what the values say. */
    @Then("each TLV that the device has sent has its format:")
    public void valuesHaveFormats(DataTable table) {
        requireUnbroken(peers, Rules.VALUE_FORMATS);
        for (Map<String, String> row : table.asMaps()) {
            int type = Integer.parseInt(Objects.requireNonNull(row.get("type")));
            String bytes = Objects.requireNonNull(row.get("bytes"));
            List<Integer> range =
                    Stream.of(bytes.split(" to ", -1)).map(Integer::valueOf).toList();
            for (HeardMessage heard : peers.heard.all()) {
                for (Tlv tlv : heard.message().all(type)) {
                    int length = tlv.value().length();
                    if (length < range.get(0) || length > range.get(range.size() - 1)) {
                        throw new Unmet(bytes + " bytes in a " + row.get("TLV"), length + " bytes", heard.output());
                    }
                }
            }
        }
    }

    @Deprecated
    @Then("every value has the format of its type")
    public void valueFormats() {
        requireUnbroken(peers, Rules.VALUE_FORMATS);
    }

    @Then("no message has two Link Quality TLVs")
    public void oneLinkQuality() {
        requireUnbroken(peers, Rules.ONE_LINK_QUALITY);
    }

    @Deprecated
    @Then("every Link Quality TLV has whole records and possible IDRs")
    public void linkQualityFormat() {
        requireUnbroken(peers, Rules.LINK_QUALITY_FORMAT);
    }

    @Then("every Update holds only Network Parameter TLVs")
    public void onlyParameters() {
        requireUnbroken(peers, Rules.ONLY_PARAMETERS);
    }

    @Deprecated
    @Then("every message goes from MLE's port to MLE's port")
    public void port() {
        requireUnbroken(peers, Rules.PORT);
    }

    @Deprecated
    @Then("every link message and Advertisement has hop limit 255 and a one-hop destination")
    public void oneHop() {
        requireUnbroken(peers, Rules.ONE_HOP);
    }

    @Then("every Update to a link-local address has hop limit 255")
    public void updateHopLimit() {
        requireUnbroken(peers, Rules.UPDATE_HOP_LIMIT);
    }

    @Deprecated
    @Then("every message is secured")
    public void secured() {
        requireUnbroken(peers, Rules.SECURED);
    }

    @Then("the MLE key opens every secured message")
    public void authentic() {
        requireUnbroken(peers, Rules.AUTHENTIC);
        if (peers.heard.all().stream().allMatch(heard -> heard.datagram().header() == null)) {
            throw Undecided.inconclusive("the device sent no secured message");
        }
        // The model blames only under a key that the rig installed, since a bare device may have others.
        if (!peers.session().profile().can(Controls.CONFIGURE)
                && peers.session().outputs().stream()
                        .anyMatch(
                                output -> output instanceof Output.Transmission sent && namesKeyInVain(sent.frame()))) {
            throw Undecided.inconclusive("the key opens some of the messages that name it, but not all");
        }
    }

    private boolean namesKeyInVain(Frame frame) {
        Envelope envelope = frame.envelope();
        try {
            return envelope != null
                    && envelope.destinationPort() == peers.network().port()
                    && Packet.decode(frame.data()) instanceof Packet.Secured secured
                    && secured.header().micLength() > 0
                    && secured.header().keyIdentifier().equals(peers.network().keyIdentifier())
                    && Datagram.open(frame, peers.key()).isEmpty();
        } catch (MalformedException e) {
            return false;
        }
    }

    @Deprecated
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
        if (peers.heard.all().isEmpty()) {
            throw Undecided.inconclusive("the device sent no message that could be read; check its key and address");
        }
    }
}
