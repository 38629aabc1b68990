package dev.meshcert.rig;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Device;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Greeting;
import dev.meshcert.device.Input;
import dev.meshcert.doctor.Doctor;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code doctor} learns by speaking the device's protocol. */
class DoctorTest {
    private static final long BOOT_MILLIS = 12_000;

    @ParameterizedTest
    @MethodSource("dev.meshcert.rig.Benches#protocols")
    void aSoundDeviceHasAnExchangeAndAllThatAVerdictNeeds(String protocol) {
        String found = examine(protocol, device -> device, Claims.NONE);

        assertThat(found).contains("OK exchange", "OK start-up", "OK actions").endsWith("ready=true");
    }

    @Test
    void aSlowBootIsMeasuredAndTheTimerThatItNamesCuresIt() {
        String found = examine("mle", device -> deafFor(BOOT_MILLIS, device), Claims.NONE);

        Matcher advice = Pattern.compile(
                        "FAIL start-up .* 12[.\\d]* s after.*startup = (\\d+).*ready=false", Pattern.DOTALL)
                .matcher(found);
        assertThat(advice.find()).as(found).isTrue();
        long timer = Long.parseLong(advice.group(1));
        assertThat(timer).isBetween(BOOT_MILLIS, BOOT_MILLIS * 5 / 4);
        assertThat(examine("mle", device -> deafFor(BOOT_MILLIS, device), Claims.NONE.withTimer("startup", timer)))
                .endsWith("ready=true");
    }

    @ParameterizedTest
    @ValueSource(strings = {"amp", "umesh"})
    void aSlowBootIsMeasuredInAProtocolThatHasNoTimerForIt(String protocol) {
        assertThat(examine(protocol, DoctorTest::startingLate, Claims.NONE))
                .containsPattern("FAIL start-up .* 12[.\\d]* s after.*answer 'start' only");
    }

    @ParameterizedTest
    @MethodSource("dev.meshcert.rig.Benches#protocols")
    void anAgentWhoseStackGetsNoFrameIsNotReady(String protocol) {
        assertThat(examine(protocol, device -> deafFor(Integer.MAX_VALUE, device), Claims.NONE))
                .contains("FAIL exchange")
                .endsWith("ready=false");
    }

    @Test
    void theActionsThatAVerdictNeedsAreToldFromThoseThatItDoesNot() {
        String found = examine(
                "mle",
                device -> new ForwardingDevice(device) {
                    @Override
                    public Greeting greeting() {
                        return super.greeting().withControls(Set.of(Controls.RESET, Controls.CONFIGURE, Controls.LINK));
                    }
                },
                Claims.NONE);

        assertThat(found)
                .containsPattern("NOTE actions a conformant verdict needs .*reboot \\(MLE-4-1")
                .endsWith("ready=true");
    }

    /** Its stack starts only when the boot is over. */
    private static Device startingLate(Device device) {
        return new ForwardingDevice(device) {
            private Input start;
            private long upAt;

            @Override
            public void apply(Input input) {
                if (input instanceof Input.Start) {
                    start = input;
                    upAt = now() + BOOT_MILLIS;
                } else if (start == null || !(input instanceof Input.Receive)) {
                    start = input instanceof Input.Reset ? null : start;
                    super.apply(input);
                }
            }

            @Override
            public void advance(long until) {
                super.advance(start == null ? until : Math.min(until, upAt));
                if (start != null && now() >= upAt) {
                    super.apply(start);
                    start = null;
                }
            }
        };
    }

    @Test
    void whatADeviceSendsBeforeItListensIsNoAnswer() {
        assertThat(examine("umesh", device -> deafFor(BOOT_MILLIS, device), Claims.NONE))
                .containsPattern("FAIL start-up .* 12[.\\d]* s after");
    }

    private static Device deafFor(long millis, Device device) {
        return new ForwardingDevice(device) {
            private long upAt;

            @Override
            public void apply(Input input) {
                upAt = input instanceof Input.Start ? now() + millis : upAt;
                if (!(input instanceof Input.Receive) || now() >= upAt) {
                    super.apply(input);
                }
            }
        };
    }

    private static String examine(String protocol, UnaryOperator<Device> change, Claims declared) {
        Rig rig = Rig.of("board", List.of(), wanted -> change.apply(Benches.reference(protocol)))
                .withOverrides(declared);
        StringBuilder found = new StringBuilder();
        boolean ready = Doctor.examine(
                rig,
                Optional.empty(),
                step -> found.append(step.grade() + " " + step.step() + " " + step.text() + "\n"));
        return found + "ready=" + ready;
    }
}
