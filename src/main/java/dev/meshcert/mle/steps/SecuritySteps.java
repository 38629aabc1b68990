package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Steps about the device's outgoing counter and its keys. */
public final class SecuritySteps {
    private static final int CHECK_VALUE_LENGTH = 8;

    private final Peers peers;
    private final Exchanges exchanges;

    /** Each was asked for only after the one before had come, so their order is certain. */
    private final List<HeardMessage> answers = new ArrayList<>();

    private long counterFloor;
    private int answersBeforeMove;

    public SecuritySteps(Peers peers, Exchanges exchanges) {
        this.peers = peers;
        this.exchanges = exchanges;
    }

    @When("the device answers {int} Link Request(s) from {peer}")
    public void answersRequests(int count, Peer peer) {
        for (int i = 0; i < count; i++) {
            answers.add(exchanges.handshake(peer, ""));
        }
    }

    @When("{peer} sends {int} Link Requests, answered or not")
    public void sendsRequests(Peer peer, int count) {
        for (int i = 0; i < count; i++) {
            SentMessage request = exchanges.send(peer, Command.LINK_REQUEST, "");
            exchanges.awaitAnswer(request, peers.responseTime()).ifPresent(answers::add);
        }
    }

    @When("the device reboots")
    public void reboots() {
        peers.reboot();
    }

    /** The draft leaves keys to others, so a device need have no way to change its own. */
    @Given("the device's key can be changed")
    public void keyCanBeChanged() {
        if (!peers.session().profile().can(Names.SET_KEY)) {
            throw Undecided.notApplicable("the device has no '" + Names.SET_KEY + "' action");
        }
    }

    @When("the device is given a new key")
    public void changesKey() {
        Preconditions.requireSecurity(peers);
        peers.changeKey();
    }

    @When("the device's frame counter is moved up to {long}")
    public void movesCounter(long value) {
        peers.session().profile().require(Names.SET_COUNTER);
        // Moving a counter down would make the rig, and not the device, repeat a nonce.
        if (peers.model().highestCounter() < value) {
            peers.act(Names.SET_COUNTER, Fields.of(Names.VALUE, value));
            counterFloor = value;
            answersBeforeMove = answers.size();
        }
    }

    @Then("no frame counter comes twice, and each answer's is above the last")
    public void countersRise() {
        FrameSteps.requireUnbroken(peers, Rules.COUNTER_NEVER_REPEATS);
        List<HeardMessage> secured = answers.stream()
                .filter(answer -> answer.datagram().header() != null)
                .toList();
        for (int i = 1; i < secured.size(); i++) {
            long before = counterOf(secured.get(i - 1));
            long after = counterOf(secured.get(i));
            if (after <= before) {
                throw new Unmet(
                        "a frame counter above " + before,
                        "frame counter " + after,
                        secured.get(i).output());
            }
        }
        if (secured.isEmpty()) {
            throw Undecided.inconclusive("the device secured none of its answers");
        }
        if (secured.size() > answersBeforeMove && counterOf(secured.get(answersBeforeMove)) < counterFloor) {
            throw Undecided.inconclusive("the 'set-counter' action did not move the counter to " + counterFloor);
        }
    }

    private static long counterOf(HeardMessage heard) {
        AuxHeader header = heard.datagram().header();
        return header == null ? 0 : header.counter().value();
    }

    @Then("no other layer of the device has the MLE key")
    public void keyIsNotShared() {
        Mark mark = peers.act(Names.KEY_CHECK, Fields.NONE);
        Output.Event event = peers.session()
                .await(
                        mark,
                        peers.answerWindow(),
                        output -> output instanceof Output.Event check
                                        && check.name().equals(Names.KEY_CHECK)
                                ? Optional.of(check)
                                : Optional.<Output.Event>empty())
                .orElseThrow(() -> Undecided.inconclusive("the 'key-check' action brought no 'key-check' event"));
        List<Bytes> checkValues = checkValuesIn(event);
        if (checkValues.contains(peers.key().checkValue())) {
            throw new Unmet("other keys than MLE's in the other layers", "the MLE key's check value", event);
        }
        if (checkValues.isEmpty() && peers.session().profile().has(Names.LINK_SECURITY)) {
            throw Undecided.inconclusive("the device declares 'link-security', yet reports no key");
        }
    }

    private static List<Bytes> checkValuesIn(Output.Event event) {
        try {
            List<Bytes> values = event.fields().list(Names.VALUES).stream()
                    .map(Bytes::fromHex)
                    .toList();
            if (event.fields().has(Names.VALUES)
                    && values.stream().allMatch(value -> value.length() == CHECK_VALUE_LENGTH)) {
                return values;
            }
        } catch (IllegalArgumentException e) {
            throw Undecided.inconclusive("the 'key-check' event's values are not hex: " + e.getMessage());
        }
        throw Undecided.inconclusive("the 'key-check' event needs 'values', of " + CHECK_VALUE_LENGTH + " bytes each");
    }
}
