package dev.meshcert.rig.radio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.lowpan.LinkKey;
import dev.meshcert.lowpan.LowpanEncoder;
import dev.meshcert.lowpan.MacHeader;
import dev.meshcert.protocol.Fault;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.results.VerdictRules;
import dev.meshcert.rig.radio.SimulatedAir.Bench;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the air and the radio do must neither fail a device nor pass it. */
class LossyAirTest {
    private static final String ANSWERS = "MLE-9-d1";
    private static final String HOP_LIMIT = "MLE-8-1";
    private static final Bench CLEAN = Bench.losing(0, 1);

    private static List<Fault> faultsOf(String... ids) {
        return SimulatedAir.MLE.faults().stream()
                .filter(fault -> List.of(ids).contains(fault.requirement()))
                .toList();
    }

    /** Leaves aside the scenarios that need the agent. */
    private static VerdictRules.OnRequirement only(SimulatedAir air, String id) {
        List<RequirementResult> results = FaultsOnAir.run(air, id);
        assertThat(results).hasSize(1);
        return VerdictRules.ofScenarios(results.get(0).scenarios().stream()
                .filter(scenario -> scenario.verdict() != Verdict.NOT_RUN)
                .toList());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theReferenceFailsNothingWithATenthOfTheFramesLost(boolean dongle) {
        List<RequirementResult> results = FaultsOnAir.run(new SimulatedAir("", new Bench(0.1, dongle, true, true, 1)));

        assertThat(results)
                .filteredOn(result -> result.verdict().isBreach())
                .extracting(RequirementResult::id, RequirementResult::reason)
                .isEmpty();
        assertThat(results)
                .filteredOn(result -> result.verdict() == Verdict.PASS)
                .hasSizeGreaterThan(25);
    }

    @Test
    void theLinkLayersFaultsAreCaughtFromTheAirInSpiteOfLosses() {
        List<Fault> faults = new ArrayList<>(faultsOf("MLE-9-1", "MLE-9-2", "MLE-8-d5", "MLE-3-d4"));
        faults.add(faultsOf("MLE-8-d3").get(0));
        faultsOf("MLE-4-2").stream()
                .filter(fault -> fault.name().equals("shares-key-with-link-layer"))
                .forEach(faults::add);

        assertThat(FaultsOnAir.ofFaults(faults, Bench.losing(0.1, 2)).values())
                .allMatch(result -> result.verdict().isBreach())
                .extracting(RequirementResult::id)
                .contains("MLE-4-2", "MLE-9-1", "MLE-9-2", "MLE-8-d3", "MLE-8-d5");
    }

    @Test
    void aStimulusThatNeverArrivesPassesNothing() {
        SimulatedAir air = new SimulatedAir(HOP_LIMIT, CLEAN);
        // IPHC carries a hop limit inline only if it is unusual.
        air.jammed = frame -> frame.length() > 21 && MacHeader.asksForAck(frame) && frame.at(21) == 0x7c;

        assertThat(FaultsOnAir.run(air, HOP_LIMIT).get(0).scenarios())
                .filteredOn(scenario -> String.valueOf(scenario.reason()).contains("acknowledged none"))
                .isNotEmpty()
                .allMatch(scenario -> scenario.verdict() == Verdict.INCONCLUSIVE);
    }

    @Test
    void aRetryIsOneMessage() {
        SimulatedAir air = new SimulatedAir("", CLEAN);
        int[] acknowledgements = {0};
        air.jammed = frame -> frame.isEmpty() && acknowledgements[0]++ % 2 == 0;

        assertThat(only(air, ANSWERS).verdict()).isEqualTo(Verdict.PASS);
    }

    @Test
    void aBusyChannelIsWaitedOutOrElseNamed() {
        SimulatedAir air = new SimulatedAir("", CLEAN);
        air.suite.busy = 35;
        assertThat(only(air, ANSWERS).verdict()).isEqualTo(Verdict.PASS);

        air.suite.busy = Integer.MAX_VALUE;
        VerdictRules.OnRequirement jammed = only(air, ANSWERS);
        assertThat(jammed.verdict()).isEqualTo(Verdict.INCONCLUSIVE);
        assertThat(jammed.reason()).contains("channel 15 stayed busy");
    }

    @Test
    void anAttemptInWhichTheRadioRestartsIsRepeated() {
        SimulatedAir air = new SimulatedAir("", CLEAN);
        air.jammed = frame -> {
            air.suite.restarted = true;
            return false;
        };
        assertThat(only(air, ANSWERS).reason()).isEqualTo("the suite's radio restarted");

        air.jammed = frame -> false;
        assertThat(only(air, ANSWERS).verdict()).isEqualTo(Verdict.PASS);
    }

    @Test
    void aDeviceIsNotBlamedForWhatItDoesAfterAMissingAcknowledgement() {
        SimulatedAir air = new SimulatedAir("", new Bench(0, true, true, true, 1));
        int[] missed = {0};
        air.onMissingAck = () -> air.restart(++missed[0]);

        assertThat(FaultsOnAir.run(air, "MLE-3", "MLE-7", "MLE-9"))
                .filteredOn(result -> result.verdict().isBreach())
                .extracting(RequirementResult::id, RequirementResult::reason)
                .isEmpty();
        assertThat(missed[0]).isPositive();
    }

    @Test
    void oneDongleHearsTheAnswersToSeveralNeighbours() {
        Bench dongle = new Bench(0, true, false, true, 1);

        assertThat(only(new SimulatedAir("", dongle), ANSWERS).verdict()).isEqualTo(Verdict.PASS);
        assertThat(only(new SimulatedAir("one-answer-at-a-time", dongle), ANSWERS)
                        .verdict())
                .isEqualTo(Verdict.WARN);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBreachWithEveryFrameAccountedForStandsThoughItCannotBeRepeated(boolean dongle) {
        SimulatedAir neverReset = new SimulatedAir("shares-incoming-counter", new Bench(0, dongle, true, false, 1));

        assertThat(only(neverReset, "MLE-8-4").verdict()).isEqualTo(Verdict.WARN);
    }

    @Test
    void otherNetworksAreNeitherJudgedNorAcknowledged() {
        SimulatedAir air = new SimulatedAir("", CLEAN);
        LowpanEncoder strangers = new LowpanEncoder(true, 0, 0);
        Envelope unlawful = new Envelope(Ipv6Address.linkLocal(5), Ipv6Address.linkLocal(6), 3, 19_788, 19_788, false);
        RandomGenerator random = new SplittableRandom(1);
        List<Boolean> acknowledged = new ArrayList<>();
        air.jammed = frame -> {
            Bytes foreign = strangers
                    .frames(unlawful, Bytes.of(0xff, 0), random.nextBoolean() ? 0xface : 1, null)
                    .get(0);
            acknowledged.add(air.suite.hear(foreign) || air.suite.hear(Bytes.random(random, random.nextInt(40))));
            return false;
        };

        assertThat(only(air, ANSWERS).verdict()).isEqualTo(Verdict.PASS);
        assertThat(acknowledged).containsOnly(false);
    }

    @Test
    void aFrameThatNoKeyOpensIsNotTakenForSilence() {
        SimulatedAir air = new SimulatedAir("", CLEAN);
        LowpanEncoder encoder = new LowpanEncoder(true, 0, 0);
        Envelope own = new Envelope(SimulatedAir.ADDRESS, Ipv6Address.ALL_NODES, 255, 1, 1, true);
        LinkKey unknown = new LinkKey(Bytes.zeros(16), 5, Bytes.of(1));
        air.jammed = frame -> {
            air.suite.hear(encoder.frames(own, Bytes.EMPTY, 0xface, unknown).get(0));
            return false;
        };

        assertThat(only(air, ANSWERS).reason()).contains("give 'link-key'");
    }
}
