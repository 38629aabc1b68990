package dev.meshcert.run.toy;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Output;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;

public final class ToySteps {
    private static final long WINDOW = 100;

    private final Session session;

    public ToySteps(Session session) {
        this.session = session;
        session.start(Fields.of("secret-key", "c0ffee"));
    }

    @Then("the device answers {int}")
    public void answers(int value) {
        if (session.await(send(value), WINDOW, output -> answer(output, value)).isEmpty()) {
            throw new Unmet("an answer", "nothing");
        }
    }

    @Then("the device ignores {int}")
    public void ignores(int value) {
        Mark mark = send(value);
        Runnable silence = () -> session.since(mark)
                .forEach(output -> answer(output, value).ifPresent(found -> {
                    throw new Unmet("no answer", "an answer", found);
                }));
        session.waitFor(WINDOW);
        silence.run();
        session.checkAtEnd(silence);
    }

    @When("the device naps")
    public void naps() {
        session.waitFor(session.profile().timer("nap"));
    }

    @When("the device is asked to dance")
    public void dances() {
        session.act("dance", Fields.NONE);
    }

    @When("{int} ms pass")
    public void pass(int millis) {
        session.waitFor(millis);
    }

    @When("the device is sent {int}")
    public void sent(int value) {
        send(value);
    }

    private Mark send(int value) {
        return session.inject("A", new Frame(0, Bytes.of(value)));
    }

    private static Optional<Output> answer(Output output, int value) {
        return Optional.of(output)
                .filter(o -> o instanceof Output.Transmission sent
                        && sent.frame().data().at(0) == value);
    }
}
