package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Channel;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;

/** What layer 2 lets in. An agent reports each delivery; without one, a packet holds a request to be forwarded. */
public final class ReceptionSteps {
    /** A packet that a neighbour sent, with the id of the request in it, if any. */
    private record Probe(PacketMaker.Made made, OptionalLong requestId, Mark mark) {}

    private final Session session;
    private final Declarations declared;
    private final Listener listener;
    private final Peers peers;
    private final PacketMaker maker;
    private final Discoveries discoveries;
    private final Set<Output> dueDeliveries = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<Probe> probes = new ArrayList<>();

    public ReceptionSteps(
            Session session,
            Declarations declared,
            Listener listener,
            Peers peers,
            PacketMaker maker,
            Discoveries discoveries) {
        this.session = session;
        this.declared = declared;
        this.listener = listener;
        this.peers = peers;
        this.maker = maker;
        this.discoveries = discoveries;
    }

    @When("{string} sends {packet}")
    public void send(String sender, PacketClauses phrase) {
        probes.clear();
        sendMore(sender, phrase);
    }

    @When("{string} also sends {packet}")
    public void sendMore(String sender, PacketClauses phrase) {
        List<PacketClauses> cases = phrase.cases(declared);
        if (cases.isEmpty()) {
            throw Undecided.notApplicable("the device's declarations leave no such packet");
        }
        cases.forEach(each -> probes.add(probe(sender, each)));
    }

    private Probe probe(String sender, PacketClauses phrase) {
        if (phrase.dictatesData() || !declared.routes()) {
            session.profile().require(Controls.CONFIGURE);
        }

        OptionalLong requestId = OptionalLong.empty();
        PacketMaker.Made made;
        if (phrase.kind() == PacketClauses.Kind.ROUTE_REQUEST || !declared.hasAgent()) {
            long id = discoveries.freshId();
            peers.admit(null, peers.carrier());
            Header header = maker.header(phrase, declared.uorpL3(), sender);
            made = maker.make(phrase, header, () -> declared.messages().encode(discoveries.plainRequest(id)));
            requestId = OptionalLong.of(id);
        } else {
            Header header = maker.header(phrase, maker.l3(phrase), sender);
            made = maker.make(phrase, header, () -> maker.data(phrase, header));
        }
        return new Probe(made, requestId, peers.inject(sender, made.frame()));
    }

    @When("{string} sends the same bytes again")
    public void replay(String sender) {
        PacketMaker.Made made = latest().made();
        Header header = made.packet().header();
        if (header.mode() == Mode.CHACHA_TAG2
                && declared.dialect().counterSize(header.mode()) == 0
                && maker.fitsByLuck(made.frame(), peers.channel(KeySlot.incoming(header), header.mode()))) {
            throw Undecided.notApplicable("by chance, the packet's short tag also fits a later counter");
        }
        sendOnly(sender, made, latest().requestId());
    }

    private void sendOnly(String sender, PacketMaker.Made made, OptionalLong requestId) {
        probes.clear();
        probes.add(new Probe(made, requestId, peers.inject(sender, made.frame())));
    }

    @When("{string} broadcasts a packet with its TID written as {string}")
    public void sendWrittenTid(String sender, String hex) {
        session.profile().require(Controls.CONFIGURE);
        Header header = Header.of(peers.carrier(), declared.dataL3(), null, peers.tid(sender));
        Packet packet = new Packet(header, Bytes.random(session.random(), Dialect.MAX_INTEGER_SIZE));
        Channel channel = peers.channel(KeySlot.incoming(header), header.mode());
        Bytes head = header.control().encode().concat(Bytes.fromHex(hex));
        Bytes frame = declared.packets().seal(head, header.mode(), packet.payload(), channel.key(), channel.counter());
        sendOnly(sender, new PacketMaker.Made(packet, frame), OptionalLong.empty());
    }

    @Then("the device accepts it")
    public void accepts() {
        inSharedMode(this::expectAcceptance);
    }

    /** Runs a check of the latest packet, which can fail only in a mode whose open parameters the device shares. */
    private void inSharedMode(Runnable check) {
        try {
            check.run();
        } catch (Unmet e) {
            peers.requireSameChoices(latest().made().packet().header().mode());
            throw e;
        }
    }

    private void expectAcceptance() {
        Probe probe = latest();
        if (probe.requestId().isEmpty()) {
            dueDeliveries.add(listener.expectEvent(probe.mark(), Events.DELIVER, delivery(probe)));
        } else if (probe.made().packet().header().dtid() == null) {
            listener.expectFrame(probe.mark(), "the request in it, forwarded", forwards(probe));
        } else if (listener.heard
                .await(probe.mark(), declared.reaction(), forwards(probe))
                .isEmpty()) {
            throw Undecided.inconclusive("the device forwarded no request that came by unicast, which it need not;"
                    + " only an agent can show whether layer 2 took it");
        }
    }

    @Given("the device has accepted {packet} from {string}")
    @Then("the device accepts {packet} from {string}")
    public void acceptsNew(PacketClauses phrase, String sender) {
        for (PacketClauses each : phrase.cases(declared)) {
            probes.clear();
            probes.add(probe(sender, each));
            accepts();
        }
    }

    @Given("the device has accepted, {int} times over, {packet} from {string}")
    public void acceptedMany(int times, PacketClauses phrase, String sender) {
        for (int sent = 0; sent < times; sent++) {
            acceptsNew(phrase, sender);
        }
    }

    @Then("the device ignores it/them")
    public void ignores() {
        listener.settle(latest().mark());
        for (Probe probe : probes) {
            if (probe.requestId().isPresent()) {
                listener.forbidFrame(probe.mark(), "the request in it not to be forwarded", forwards(probe));
            }
        }
        if (latest().requestId().isEmpty()) {
            listener.forbidEvent(
                    probes.get(0).mark(), "no delivery", Events.DELIVER, event -> !dueDeliveries.contains(event));
        }
    }

    @When("the device is free to deliver them")
    public void mayDeliver() {
        listener.settle(latest().mark());
    }

    @Then("the device delivers it unchanged or not at all")
    public void unchangedOrIgnored() {
        Probe probe = latest();
        listener.forbidEvent(
                probe.mark(),
                "no delivery, or " + delivery(probe),
                Events.DELIVER,
                event -> !Listener.has(event, delivery(probe)) && !dueDeliveries.contains(event));
    }

    @When("the device delivers something")
    public void deliversSomething() {
        inSharedMode(() -> listener.expectEvent(latest().mark(), Events.DELIVER, Fields.NONE));
    }

    private static Fields delivery(Probe probe) {
        Packet packet = probe.made().packet();
        return Fields.of(Field.STID, packet.header().stid())
                .with(Field.L3, packet.header().l3())
                .with(Field.DATA, packet.payload());
    }

    /** An echo of the packet is not forwarding. */
    private static Predicate<HeardMessage> forwards(Probe probe) {
        return heard -> !heard.content().frame().equals(probe.made().frame())
                && heard.message(Request.class)
                        .filter(request -> request.id() == probe.requestId().orElseThrow())
                        .isPresent();
    }

    private Probe latest() {
        if (probes.isEmpty()) {
            throw Undecided.inconclusive("no packet has been sent");
        }
        return probes.get(probes.size() - 1);
    }
}
