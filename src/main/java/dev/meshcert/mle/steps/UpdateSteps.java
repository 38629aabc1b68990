package dev.meshcert.mle.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Output;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Steps about Updates that the device receives. An agent reports their effect; a bare device is asked for it. */
public final class UpdateSteps {
    /** A clock may be off by one part in this many. */
    private static final int DRIFT = 200;

    private final Peers peers;
    private final Exchanges exchanges;
    private final ParameterValues values;
    private final Session session;

    public UpdateSteps(Peers peers, Exchanges exchanges, ParameterValues values) {
        this.values = values;
        this.peers = peers;
        this.exchanges = exchanges;
        session = peers.session();
    }

    /** For a device that claims to take no Updates, and so owes the rig no means to see their effect. */
    @Given("the device's parameters can be seen")
    public void parametersCanBeSeen() {
        boolean shown =
                session.profile().can(Controls.CONFIGURE) || session.profile().has(Names.PARAMETER_REQUESTS);
        if (!shown || values.changeableIds().isEmpty()) {
            throw Undecided.notApplicable("the device declares no parameter that a bare rig could change and read");
        }
    }

    /** Section 12 lets a device pass over what a neighbour says that has not proved itself. */
    @Given("the device takes an Update from {peer}, which has no link")
    public void takesStrangersUpdate(Peer peer) {
        SentMessage update = exchanges.send(peer, Command.UPDATE, "");
        if (effectOf(changesIn(update).get(0), update, peers.answerWindow()).isEmpty()) {
            throw Undecided.notApplicable("the device takes Updates only from its links");
        }
    }

    @Then("the device applies it")
    public void appliesIt() {
        SentMessage update = exchanges.subject();
        for (NetworkParameter change : changesIn(update)) {
            long window = change.delay() + change.delay() / DRIFT + peers.answerWindow();
            if (effectOf(change, update, window).isEmpty()) {
                throw new Unmet(nameOf(change) + " to take effect" + peers.within(window), "no change");
            }
        }
    }

    @Then("the device applies {command} from {peer}{clauses}")
    @Given("the device has applied {command} from {peer}{clauses}")
    public void applies(Command command, Peer peer, String clauses) {
        exchanges.send(peer, command, clauses);
        appliesIt();
    }

    @Then("the device applies {int} Updates from {peer}, one after another")
    public void appliesEach(int count, Peer peer) {
        for (int i = 0; i < count; i++) {
            applies(Command.UPDATE, peer, "");
        }
    }

    @Then("the device does not apply it")
    @Then("the device does not apply it at once")
    public void doesNotApply() {
        exchanges.subjects().forEach(this::expectNoEffect);
    }

    private void expectNoEffect(SentMessage update) {
        for (NetworkParameter change : changesIn(update)) {
            effectOf(change, update, peers.answerWindow()).ifPresent(effect -> refuse(change, effect));
            int waited = peers.sent().size();
            session.checkAtEnd(() -> session.since(update.mark()).stream()
                    .filter(output -> output.time() < sentAgainAt(change, waited))
                    .filter(output -> reports(output, change))
                    .forEach(effect -> refuse(change, effect)));
        }
    }

    /** A parameter with few values soon gets the same one again, from the twin. */
    private long sentAgainAt(NetworkParameter change, int earlierMessages) {
        return peers.sent().stream()
                .skip(earlierMessages)
                .filter(sent -> changesIn(sent).contains(change.withDelay(0)))
                .mapToLong(sent -> sent.mark().time())
                .findFirst()
                .orElse(Long.MAX_VALUE);
    }

    private static void refuse(NetworkParameter change, Output effect) {
        throw new Unmet("no change", nameOf(change) + " in effect", effect);
    }

    @Then("the device applies it as it is, or not at all")
    public void appliesUnchanged() {
        session.profile().require(Controls.CONFIGURE);
        SentMessage update = exchanges.subject();
        NetworkParameter change = changesIn(update).get(0);
        session.await(
                        update.mark(),
                        peers.answerWindow(),
                        output -> Optional.of(output).filter(event -> concerns(event, change)))
                // An agent that reads the parameter back shows a refusal as the value from before.
                .filter(effect -> peers.sent().stream()
                        .flatMap(sent -> changesIn(sent).stream())
                        .noneMatch(given -> reports(effect, given)))
                .ifPresent(effect -> {
                    throw new Unmet(nameOf(change) + ", or no change", "another value", effect);
                });
    }

    @Then("each value takes effect when its delay has passed")
    public void appliesOnTime() {
        session.profile().require(Controls.CONFIGURE);
        for (SentMessage update : peers.sent()) {
            for (NetworkParameter change : changesIn(update)) {
                long drift = change.delay() / DRIFT;
                long latest = change.delay() + drift + peers.responseTime();
                String expected = nameOf(change) + " to take effect after " + Durations.format(change.delay());
                Output effect = effectOf(change, update, latest)
                        .orElseThrow(() -> new Unmet(expected, "no change" + peers.within(latest)));
                long elapsed = effect.time() - update.mark().time();
                if (elapsed < change.delay() - drift - session.tolerance()) {
                    throw new Unmet(expected, "the change after " + Durations.format(elapsed), effect);
                }
            }
        }
    }

    @Then("the answer gives the value that is in effect")
    public void answerIsCurrent() {
        HeardMessage first = exchanges.expectAnswer(exchanges.subject());
        Map<Integer, NetworkParameter> inEffect = new TreeMap<>();
        peers.sent().stream()
                .flatMap(sent -> changesIn(sent).stream())
                .filter(change -> change.delay() == 0)
                .forEach(change -> inEffect.put(change.id(), change));
        for (NetworkParameter current : inEffect.values()) {
            HeardMessage answer = partAbout(current, exchanges.subject()).orElse(first);
            if (!NetworkParameter.in(answer.message()).contains(current)) {
                throw new Unmet(
                        nameOf(current) + " with no delay",
                        NetworkParameter.in(answer.message()).toString(),
                        answer.output());
            }
        }
    }

    /** An answer may come as one Update for each parameter. */
    private Optional<HeardMessage> partAbout(NetworkParameter parameter, SentMessage request) {
        return peers.heard.await(
                request.mark(),
                peers.answerWindow(),
                heard -> exchanges.answers(heard, request)
                        && NetworkParameter.in(heard.message()).stream()
                                .anyMatch(given -> given.id() == parameter.id()));
    }

    private static List<NetworkParameter> changesIn(SentMessage update) {
        return NetworkParameter.in(update.datagram().message());
    }

    private static String nameOf(NetworkParameter change) {
        return change.title() + " " + change.value();
    }

    /** The output that shows a change to be in effect, if it is within the window. */
    private Optional<Output> effectOf(NetworkParameter change, SentMessage update, long window) {
        if (session.profile().can(Controls.CONFIGURE)) {
            return session.await(
                    update.mark(), window, output -> Optional.of(output).filter(event -> reports(event, change)));
        }
        if (!session.profile().has(Names.PARAMETER_REQUESTS)) {
            throw new UnsupportedException(
                    "needs an agent's events, or a device with the capability 'parameter-requests'");
        }
        session.waitUntil(update.mark().time() + peers.responseTime() + session.tolerance());
        SentMessage request =
                exchanges.sendAside(update.peer(), Command.LINK_REQUEST, " with a Network Parameter Request");
        HeardMessage answer = partAbout(change, request)
                .orElseThrow(() -> Undecided.inconclusive("the device did not say which parameters are in effect"));
        return NetworkParameter.in(answer.message()).contains(change.withDelay(0))
                ? Optional.of(answer.output())
                : Optional.empty();
    }

    private static boolean concerns(Output output, NetworkParameter change) {
        return output instanceof Output.Event event
                && event.name().equals(Names.PARAMETER)
                && event.fields().find(Names.ID).equals(Optional.of(Integer.toString(change.id())));
    }

    private static boolean reports(Output output, NetworkParameter change) {
        return concerns(output, change)
                && output instanceof Output.Event event
                && event.fields()
                        .find(Names.VALUE)
                        .filter(change.value().hex()::equalsIgnoreCase)
                        .isPresent();
    }
}
