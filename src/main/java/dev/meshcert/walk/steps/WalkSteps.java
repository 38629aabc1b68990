package dev.meshcert.walk.steps;

import dev.meshcert.walk.Walker;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;

/** The steps that declare walks. */
public final class WalkSteps {
    private final Walker walker;

    public WalkSteps(Walker walker) {
        this.walker = walker;
    }

    @When("the suite takes {string} walks for {int} requests, or {int} s on a real clock")
    public void takeWalks(String kind, int requests, int seconds) {
        walker.take(kind, requests, seconds * 1000L);
    }

    @Then("the model has judged the walks")
    public void judged() {
        walker.requireJudgement();
    }
}
