package dev.meshcert.amp.model;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Description;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.rig.ReferenceConnector;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmpModelTest {
    private static final Protocol AMP = Protocols.named("amp");
    private static final String NONE = "0000000000000000";
    private static final String ONE = "0000000000000001";
    private static final String TWO = "0000000000000002";
    private static final String INVALID = "ffffffffffffffff";
    private static final String ASSIGNMENT = "a3" + ONE + NONE + "01" + TWO + TWO;

    private final AmpModel watcher = new AmpModel(new Profile(
            AMP, new ReferenceConnector("", Fields.NONE).simulate(AMP).greeting(), Claims.NONE, Fields.NONE, 0));
    private final List<String> broken = new ArrayList<>();
    private final List<String> used = new ArrayList<>();

    @ParameterizedTest
    @CsvSource({
        "AMP-3.1-d1, c4" + ONE + TWO,
        "AMP-3.3.1-d1, c1" + ONE,
        "AMP-3.2.3-d1, a3" + ONE + TWO + "00",
        "AMP-3.2.4-d1, a4" + ONE + TWO + "00",
        "AMP-3-2, c1" + ONE + TWO + "0001",
        "AMP-3.1-1, c2" + ONE + INVALID,
        "AMP-3.1-1, a2" + NONE + NONE,
        "AMP-3.1-4, f1" + NONE + TWO + "0005",
        "AMP-3.1-8, f1" + ONE + TWO + "0605",
        "AMP-2.3.3-1, c1" + NONE + TWO,
        "AMP-2.3.3-14, a1" + NONE + NONE + "01" + TWO + TWO,
        "AMP-2.3.5-5, a5" + ONE + NONE,
        "AMP-2.3.1-d1, a1" + ONE + NONE + "01" + TWO + INVALID
    })
    void oneFrameShowsTheseBreaches(String requirement, String frame) {
        send(frame);

        assertThat(broken).containsExactly(requirement);
    }

    @ParameterizedTest
    @CsvSource({
        "rebalancing, a5" + ONE + TWO,
        "temporary-address, c1ff00000000000007" + TWO,
        "'', f1ff00000000000007" + TWO + "0105",
        "'', c1" + ONE + TWO
    })
    void onlyTheDevicesOwnMessagesShowACapability(String capability, String frame) {
        send(frame);

        assertThat(String.join(",", used)).isEqualTo(capability);
    }

    @Test
    void aCaptureIsNotBlamedForWhatCameBeforeIt() {
        send(ASSIGNMENT);
        send("c1" + ONE + TWO);

        assertThat(broken).isEmpty();
    }

    @Test
    void theSameFramesAreBreachesWhenAllHasBeenSeen() {
        watcher.applied(0, new Input.Link(0, true, Fields.NONE));
        watcher.applied(0, new Input.Start(Fields.NONE));
        send(ASSIGNMENT);
        send("c1" + ONE + TWO);

        assertThat(broken)
                .as("the first frame's source, and nothing after it")
                .containsExactly("AMP-3.2-3", "AMP-2.3.1-d2");
    }

    @Test
    void aLinkIsAGatewayOnlyUntilItDrops() {
        watcher.applied(0, new Input.Link(0, true, Fields.of("gateway", true)));
        send("a5" + ONE + TWO);
        watcher.applied(0, new Input.Link(0, false, Fields.NONE));
        watcher.applied(0, new Input.Link(0, true, Fields.NONE));
        send("a5" + ONE + TWO);

        assertThat(broken).containsExactly("AMP-2.3.5-4", "AMP-2.6-2");
    }

    @Test
    void aTraceNamesTheMessageAndItsFields() {
        Description description = send("d2" + ONE + TWO + "0109" + "0102" + "0001" + "ab");

        assertThat(description.name() + " " + description.headline())
                .isEqualTo("ACKNOWLEDGED_DATAGRAM from=::1 to=::2 hops=1 limit=9 code=258 length=1");
    }

    @Property(seed = "1", tries = 300)
    void anyBytesCanBeJudgedAndDescribed(@ForAll byte[] bytes) {
        watcher.applied(0, new Input.Start(Fields.NONE));
        Bytes frame = Bytes.copyOf(bytes);

        assertThat(watcher.received(0, new Frame(0, frame)).get()).isEqualTo(send(frame.hex()));
    }

    private Description send(String hex) {
        return watcher.sent(new Output.Transmission(0, new Frame(0, Bytes.fromHex(hex))), new Findings() {
                    @Override
                    public void held(String requirement) {}

                    @Override
                    public void broken(String requirement, String expected, String got) {
                        broken.add(requirement);
                    }

                    @Override
                    public void used(String capability) {
                        used.add(capability);
                    }
                })
                .get();
    }
}
