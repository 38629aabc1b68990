package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.umesh.model.SearchAttempts;
import io.cucumber.java.en.Then;
import java.util.function.LongSupplier;

/** How the device repeats a search that nobody answers. */
public final class RetrySteps {
    private final Declarations declared;
    private final SearchSteps searches;

    public RetrySteps(Declarations declared, SearchSteps searches) {
        this.declared = declared;
        this.searches = searches;
    }

    @Then("it has tried again, and its wait has grown by half or more")
    public void backsOff() {
        LongSupplier end = () -> searches.surrender()
                .orElseThrow(() -> Undecided.inconclusive("two attempts without a no-route event show only one wait"))
                .time();
        attempts().flawInWaits(1.5, end).ifPresent(flaw -> {
            throw new Unmet("further attempts after waits that grow", flaw);
        });
    }

    @Then("it has tried again, with a hop limit that started small and grew")
    public void widens() {
        attempts().flawInCircles().ifPresent(flaw -> {
            throw new Unmet("a hop limit that grows", flaw);
        });
    }

    private SearchAttempts attempts() {
        SearchAttempts attempts = new SearchAttempts(declared.reaction());
        searches.requests().forEach(heard -> attempts.add(heard.output().time(), SearchSteps.request(heard)));
        return attempts;
    }
}
