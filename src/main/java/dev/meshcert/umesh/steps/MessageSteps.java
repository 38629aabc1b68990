package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Tid;
import io.cucumber.java.en.When;
import java.util.List;

/** uORP stimuli that name their request by its id or address, so that many can be under way. They check nothing. */
public final class MessageSteps {
    private final Session session;
    private final Declarations declared;
    private final UmeshModel model;
    private final Peers peers;
    private final Discoveries discoveries;

    public MessageSteps(
            Session session, Declarations declared, DeviceUnderTest device, Peers peers, Discoveries discoveries) {
        this.session = session;
        this.declared = declared;
        this.model = device.model();
        this.peers = peers;
        this.discoveries = discoveries;
    }

    @When("{string} sends {message}")
    public void send(String neighbour, MessageClauses phrase) {
        Bytes message =
                phrase.encode(declared, discoveries, address -> attempt(address).id());
        discoveries.stimulated(peers.sendRouting(neighbour, false, message, phrase.transit()));
    }

    private Request attempt(Bytes address) {
        return model.latestAttempt(address).orElseThrow(() -> new Unmet("a request for " + address, "none"));
    }

    @When("the device is asked to find the address {word}")
    public void discover(String address) {
        discover(address, List.of());
    }

    @When("the device is asked to find the address {word} with {constraints}")
    public void discover(String address, List<Constraint> constraints) {
        session.profile().require(Actions.DISCOVER);
        peers.admit(null, peers.carrier());
        Fields fields = Fields.of(Field.ADDRESS, Bytes.fromHex(address));
        discoveries.stimulated(session.act(
                Actions.DISCOVER,
                constraints.isEmpty() ? fields : fields.with(Field.CONSTRAINTS, Formats.spell(constraints))));
    }

    @When("{string} floods the search for {word} back after {int} hop(s)")
    public void floodBack(String neighbour, String address, int hops) {
        discoveries.floodBack(neighbour, attempt(Bytes.fromHex(address)), hops);
    }

    @When("data arrives on the route of request {long}")
    public void dataOnRoute(long id) {
        UmeshModel.KnownRoute route = route(id);
        data(route.previousHop(), route.label());
    }

    @When("data arrives on the route of request {long}, with bit {int} of its label flipped")
    public void dataNearRoute(long id, int bit) {
        UmeshModel.KnownRoute route = route(id);
        data(route.previousHop(), route.label() ^ 1L << (bit % Integer.SIZE));
    }

    private UmeshModel.KnownRoute route(long id) {
        return model.routeOf(id).orElseThrow(() -> new Unmet("a route from request " + id, "none"));
    }

    private void data(Tid stid, long label) {
        peers.admitRouting(stid);
        discoveries.stimulated(
                session.act(Actions.LABELLED_DATA, Fields.of(Field.STID, stid).with(Field.LABEL, label)));
    }
}
