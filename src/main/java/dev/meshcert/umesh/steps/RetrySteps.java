package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import io.cucumber.java.en.Then;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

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
        List<Long> times = new ArrayList<>(
                attempts().stream().map(heard -> heard.output().time()).toList());
        if (times.size() == 2) {
            times.add(searches.surrender()
                    .orElseThrow(
                            () -> Undecided.inconclusive("two attempts without a no-route event show only one wait"))
                    .time());
        }
        List<Long> waits = IntStream.range(1, times.size())
                .mapToObj(i -> times.get(i) - times.get(i - 1))
                .toList();
        if (Collections.max(waits) < waits.get(0) * 3 / 2) {
            throw new Unmet("waits that grow", "waits of " + waits + " ms");
        }
    }

    @Then("it has tried again, with a hop limit that started small and grew")
    public void widens() {
        List<Long> limits = attempts().stream().map(RetrySteps::hopLimit).toList();
        if (limits.get(limits.size() - 1) <= limits.get(0)
                || !limits.stream().sorted().toList().equals(limits)) {
            throw new Unmet(
                    "a hop limit that grows",
                    "the limits "
                            + limits.stream()
                                    .map(limit -> limit == Long.MAX_VALUE ? "none" : limit)
                                    .toList());
        }
    }

    private static long hopLimit(Heard heard) {
        return SearchSteps.request(heard).constraints().stream()
                .filter(each -> each.type() == Metric.HOPS && each.function() == Constraint.Function.AT_MOST)
                .mapToLong(Constraint::threshold)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    /** At least two. A broadcast that is repeated at once, against loss, counts as one. */
    private List<Heard> attempts() {
        List<Heard> attempts = new ArrayList<>();
        for (Heard heard : searches.requests()) {
            if (attempts.stream()
                    .noneMatch(earlier -> SearchSteps.request(earlier).equals(SearchSteps.request(heard))
                            && heard.output().time() - earlier.output().time() <= declared.reaction())) {
                attempts.add(heard);
            }
        }
        if (attempts.size() < 2) {
            throw new Unmet("another request after the first went unanswered", "no other");
        }
        return attempts;
    }
}
