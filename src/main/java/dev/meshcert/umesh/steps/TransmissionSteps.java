package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.model.ReservedField;
import dev.meshcert.umesh.steps.SendOrders.Order;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Tid;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What layer 2 puts on the air. */
public final class TransmissionSteps {
    private final Declarations declared;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Peers peers;
    private final SendOrders sendings;
    private final Discoveries discoveries;

    public TransmissionSteps(
            Declarations declared,
            Listener listener,
            DeviceUnderTest device,
            Peers peers,
            SendOrders sendings,
            Discoveries discoveries) {
        this.discoveries = discoveries;
        this.declared = declared;
        this.listener = listener;
        this.device = device;
        this.peers = peers;
        this.sendings = sendings;
    }

    /** A unicast goes to "A". */
    @When("the device is asked to send {packet}")
    public void ask(PacketClauses phrase) {
        sendings.ask(phrase, destination(phrase), true);
    }

    @When("the device is offered {packet} to send")
    public void offer(PacketClauses phrase) {
        sendings.offer(phrase, destination(phrase));
    }

    @When("the device is offered, {int} times over, {packet} to send")
    public void offerMany(int times, PacketClauses phrase) {
        for (int offered = 0; offered < times; offered++) {
            offer(phrase);
            listener.settle(sendings.latest().mark());
        }
    }

    @When("the device, without being given a key, is offered {packet} to send")
    public void offerWithoutKey(PacketClauses phrase) {
        sendings.offerWithoutKey(phrase, destination(phrase));
        listener.settle(sendings.latest().mark());
    }

    private @Nullable Tid destination(PacketClauses phrase) {
        return phrase.kind() == PacketClauses.Kind.PACKET ? peers.tid("A") : null;
    }

    @When("the device is asked to send {string} {packet}")
    public void askFor(String neighbour, PacketClauses phrase) {
        sendings.ask(phrase, peers.tid(neighbour), true);
    }

    @When("^the device has a ChaCha20 key and is asked to send (a packet|a broadcast) in the mode of its choice$")
    public void askWithoutMode(String kind) {
        PacketClauses phrase = PacketClauses.parse(kind + " in mode " + chaCha());
        sendings.ask(phrase, destination(phrase), false);
    }

    @Deprecated
    @When("the device has a ChaCha20 key for its broadcasts")
    public void hasBroadcastKey() {
        peers.admit(null, chaCha());
    }

    private Mode chaCha() {
        return declared.has(Mode.CHACHA_TAG4) ? Mode.CHACHA_TAG4 : declared.mode(Mode.CHACHA_TAG2.number());
    }

    @When("the device has sent {packet}")
    public void hasSent(PacketClauses phrase) {
        ask(phrase);
        packetFollows();
    }

    @When("the device has sent, {int} times over, {packet}")
    public void hasSentMany(int times, PacketClauses phrase) {
        for (int sent = 0; sent < times; sent++) {
            hasSent(phrase);
        }
    }

    @When("a packet follows")
    public void packetFollows() {
        sendings.frameFor(sendings.latest());
    }

    /** The one stimulus of this class that works without an agent. */
    @When("the device has spoken")
    public void hasSpoken() {
        if (declared.hasAgent()) {
            hasSent(PacketClauses.parse("a broadcast"));
            return;
        }
        Mark provoked = device.provoke();
        if (listener.heard.since(provoked).stream().noneMatch(this::isOwnPacket)) {
            throw listener.missing(provoked, "a packet");
        }
    }

    private boolean isOwnPacket(HeardMessage heard) {
        Packet packet = heard.content().packet();
        return packet != null && !packet.header().stid().equals(Peers.PASSER_BY);
    }

    @Then("it sends exactly that")
    public void sendsExactly() {
        Order order = sendings.latest();
        listener.expectFrame(order.mark(), describe(order), heard -> isExactly(heard, order));
    }

    @Then("it sends exactly that or nothing")
    public void sendsExactlyOrNothing() {
        Order order = sendings.latest();
        listener.forbidFrame(
                order.mark(),
                "nothing, or " + describe(order),
                heard -> heard.content().sealed() == null
                        || (SendOrders.resembles(heard, order) && !isExactly(heard, order)));
    }

    @Then("whatever it sends has a sound header")
    public void sendsNothingMalformed() {
        listener.forbidFrame(
                sendings.latest().mark(),
                "nothing, or a sound header",
                heard -> heard.content().sealed() == null);
    }

    private static String describe(Order order) {
        Header wanted = order.header();
        return "a packet from TID " + wanted.stid() + " to "
                + Objects.toString(wanted.dtid(), "all") + " in mode " + wanted.mode() + " for protocol " + wanted.l3()
                + " with the data " + order.packet().payload();
    }

    private boolean isExactly(HeardMessage heard, Order order) {
        Packet packet = heard.content().packet();
        if (packet == null || !packet.payload().equals(order.packet().payload())) {
            return false;
        }
        Header sent = packet.header().withSpare(Bytes.EMPTY);
        Header wanted = order.header();
        // The TID may have changed while the packet waited for its turn.
        return sent.equals(wanted)
                || listener.events(order.mark(), Events.TID).stream()
                        .map(draw -> new Header(wanted.control(), wanted.dtid(), DeviceUnderTest.tidIn(draw)))
                        .anyMatch(sent::equals);
    }

    @Then("the device sends a packet of each layer-3 protocol when asked")
    public void sendsEachProtocol() {
        for (PacketClauses each :
                PacketClauses.parse("a packet of each protocol").cases(declared)) {
            ask(each);
            sendsExactly();
        }
    }

    /** Reads the bytes themselves, since the device's dialect must have no say here. */
    @Then("its destination TID is written as {string}")
    public void destinationWrittenAs(String hex) {
        Bytes wanted = Bytes.fromHex(hex);
        listener.expectFrame(sendings.latest().mark(), "a packet whose destination TID is " + wanted, heard -> {
            Bytes frame = heard.content().frame();
            int start = 2;
            while (start <= frame.length() && frame.at(start - 1) >= 0x80) {
                start++;
            }
            return frame.length() >= start + wanted.length()
                    && (frame.at(1) & 0x40) == 0
                    && writesSameNumber(frame.from(start), wanted);
        });
    }

    /** Further groups of 0 are wasteful but not forbidden. */
    private static boolean writesSameNumber(Bytes written, Bytes wanted) {
        for (int i = 0; i < written.length(); i++) {
            if ((written.at(i) & 0x7f) != (i < wanted.length() ? wanted.at(i) & 0x7f : 0)) {
                return false;
            }
            if (written.at(i) < 0x80) {
                return i >= wanted.length() - 1;
            }
        }
        return false;
    }

    @Then("it sends it with {int} bytes of CRC or tag")
    public void checkSize(int size) {
        Packet packet = sendings.latest().packet();
        Mode mode = packet.header().mode();
        int body = declared.dialect().counterSize(mode) + packet.payload().length() + size;
        sendings.expect(
                "a packet in mode " + mode + " with " + size + " bytes after its "
                        + packet.payload().length() + " of data",
                sent -> sent.header().mode() == mode && sent.body().length() == body);
    }

    @Then("the device declares mode 2 or 5")
    public void declaresChaCha() {
        device.tid();
        if (!declared.has(Mode.CHACHA_TAG2) && !declared.has(Mode.CHACHA_TAG4)) {
            throw new Unmet("ChaCha20 and Poly1305, in mode 2 or 5", "the declaration that it has neither");
        }
    }

    @Then("it sends it in mode 2 or 5")
    public void usesChaCha() {
        sendings.expect("a packet in mode 2 or 5", sent -> sent.header().mode().family() == Mode.Family.CHACHA);
    }

    @Then("its first uORP packet is in mode 2 or 5")
    public void routesUnderChaCha() {
        HeardMessage heard = listener.heard
                .await(
                        discoveries.stimulus(),
                        declared.reaction(),
                        each -> each.content().sealed() != null
                                && SendOrders.sealed(each).header().l3() == declared.uorpL3())
                .orElseThrow(() -> Undecided.inconclusive("the device sent no uORP packet"));
        if (SendOrders.sealed(heard).header().mode().family() != Mode.Family.CHACHA) {
            throw heard.insteadOf("a packet in mode 2 or 5");
        }
    }

    @Deprecated
    @Then("all that it has sent has its TID as the source")
    public void namesItself() {
        List<HeardMessage> readable = listener.heard.since(device.started()).stream()
                .filter(heard -> heard.content().sealed() != null)
                .toList();
        if (readable.isEmpty()) {
            throw Undecided.inconclusive("the device sent no packet");
        }
        for (HeardMessage heard : readable) {
            if (!SendOrders.sealed(heard).header().stid().equals(device.tid())) {
                throw heard.insteadOf("the source TID " + device.tid());
            }
        }
    }

    /** Looks only at what the scenario caused, since a beacon may have been queued before the change. */
    @Then("none of that has its old TID as the source")
    public void namesNewTid() {
        List<Tid> drawn = device.draws().stream().map(DeviceUnderTest::tidIn).toList();
        List<Tid> newer = drawn.stream().dropWhile(drawn.get(0)::equals).toList();
        List<HeardMessage> caused =
                new ArrayList<>(sendings.all().stream().map(sendings::frameFor).toList());
        listener.heard.since(device.started()).stream()
                .filter(heard -> isScenariosRequest(heard)
                        || heard.message(RoutingMessage.class)
                                .filter(each -> !(each instanceof Request))
                                .isPresent())
                .forEach(caused::add);
        for (HeardMessage heard : caused) {
            if (!newer.contains(SendOrders.sealed(heard).header().stid())) {
                throw heard.insteadOf("the source TID " + newer.get(0));
            }
        }
    }

    private boolean isScenariosRequest(HeardMessage heard) {
        return heard.message(Request.class).filter(discoveries::knowsAddress).isPresent();
    }

    /** In a request whose address has the wrong length, what look like constraints are not. */
    @Then("all that it has sent has 0 in {reservedField}")
    public void reservedBitsClear(ReservedField field) {
        for (HeardMessage heard : listener.heard.since(device.started())) {
            int bits = field.in(heard.content());
            if (bits > 0
                    && (heard.message(Request.class).isEmpty()
                            || !field.isOfConstraint()
                            || isScenariosRequest(heard))) {
                throw new Unmet(field.expectation(), ReservedField.describe(bits), heard.output());
            }
        }
    }
}
