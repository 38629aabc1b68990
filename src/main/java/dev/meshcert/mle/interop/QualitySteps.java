package dev.meshcert.mle.interop;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.interop.mesh.Mesh;
import dev.meshcert.interop.mesh.Node;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.LinkQuality;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Locale;

/** The IDR that a node advertises, beside the loss that the medium really causes. */
public final class QualitySteps {
    private final Mesh mesh;
    private final MleMesh network;
    private long settledAt;

    public QualitySteps(Mesh mesh, MleMesh network) {
        this.mesh = mesh;
        this.network = network;
    }

    @Given("{node} estimates IDR from the frame counters of {node}")
    public void estimates(Node listener, Node talker) {
        listener.requireCapability(Names.ADVERTISEMENTS);
        listener.requireCapability(Names.COUNTER_IDR);
        talker.requireCapability(Names.ADVERTISEMENTS);
        if (talker.profile().number(Names.SECURITY_LEVEL) == 0) {
            throw Undecided.notApplicable(talker + " uses no MLE security, so it sends no frame counters");
        }
    }

    /** The first half is left to the estimator, whose method the draft does not give. */
    @When("{node} has advertised {int} times")
    public void hasAdvertised(Node talker, int times) {
        long half = times / 2 * talker.profile().timer(Names.ADVERTISEMENT);
        mesh.waitFor(half);
        settledAt = mesh.now();
        mesh.waitFor(half);
    }

    @Then("{node} reports a mean IDR from {double} to {double} for {node}")
    public void reports(Node listener, double low, double high, Node talker) {
        long window = mesh.now() - settledAt + 2 * listener.profile().timer(Names.ADVERTISEMENT);
        String expected = String.format(
                Locale.ROOT,
                "%s to report a mean IDR from %.2f to %.2f for %s, whose frames it gets %.0f%% of",
                listener,
                low,
                high,
                talker,
                100 * (1 - mesh.wire(talker, listener).lossRate()));
        if (mesh.await(listener, settledAt, window, output -> network.reportOn(talker, output))
                .isEmpty()) {
            throw new Unmet(expected, "no report on it");
        }
        double idr = listener.transmissions().stream()
                        .filter(sent -> sent.time() >= settledAt)
                        .flatMap(sent -> network.reportOn(talker, sent).stream())
                        .mapToInt(LinkQuality.Entry::idr)
                        .average()
                        .orElseThrow()
                / LinkQuality.PERFECT_IDR;
        if (idr < low || idr > high) {
            throw new Unmet(expected, String.format(Locale.ROOT, "%.2f", idr));
        }
    }
}
