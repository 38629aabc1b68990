package dev.meshcert.walk.steps;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.device.Controls;
import dev.meshcert.walk.EchoDetector;
import dev.meshcert.walk.WalkScript;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import java.util.Optional;

/** The steps that open and close a walk which is kept as a scenario, and that let any scenario ask the model. */
public final class ModelSteps {
    private final Session session;
    private final Catalog catalog;

    public ModelSteps(Session session, Catalog catalog) {
        this.session = session;
        this.catalog = catalog;
    }

    /** It resets the device, so it comes first. */
    @Given("the random choices follow the seed {long}")
    public void seed(long seed) {
        if (session.profile().can(Controls.RESET)) {
            session.reseed(seed);
            session.factoryReset();
        }
    }

    /** A rule that never applied, or only to echoes, has shown nothing. */
    @Then("the device keeps to {word}")
    public void keepsTo(String id) {
        hasNotBroken(id);
        if (rule(id).ids().stream().noneMatch(session.observations()::hasApplied) || EchoDetector.onlyEchoes(session)) {
            throw Undecided.inconclusive("nothing that the device did came under " + id);
        }
    }

    /** Ends a finding, whose steps may bring a repaired device under no rule. Waits for what the device still owes. */
    @Then("the device has not broken {word}")
    public void hasNotBroken(String id) {
        Rule rule = rule(id);
        if (breach(rule).isEmpty()) {
            WalkScript.settle(session);
        }
        breach(rule).ifPresent(breach -> {
            throw new Unmet(breach.expected(), breach.got(), breach.offending());
        });
    }

    private Optional<Breach> breach(Rule rule) {
        return session.breaches().stream()
                .filter(breach -> rule.ids().contains(breach.requirement()))
                .findFirst();
    }

    private Rule rule(String id) {
        return catalog.rule(id).orElseThrow(() -> Undecided.inconclusive("there is no requirement " + id));
    }
}
