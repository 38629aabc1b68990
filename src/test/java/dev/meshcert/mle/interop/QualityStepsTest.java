package dev.meshcert.mle.interop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.Stack;
import dev.meshcert.interop.Matrices;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Settings;
import dev.meshcert.results.RunResult;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class QualityStepsTest {
    @Test
    void aNodeThatReportsTheOtherDirectionsIdrIsCaughtByBothScenarios() {
        Protocol mle = Protocols.named("mle");
        Firmware mirror = new Mirror(mle.reference(Settings.defaults(mle)));

        RunResult result =
                Matrices.run("MLE-MESH-2", Matrices.rig(wanted -> new SimulatedDevice("mle", "mirror", "1", mirror)));

        assertThat(Matrices.verdicts(result, 1)).isEqualTo("pass warn pass not-applicable");
        assertThat(Matrices.verdicts(result, 2)).isEqualTo("pass warn pass not-applicable");
    }

    /** Advertises the IDR that its one neighbour has advertised. */
    private record Mirror(Firmware sound) implements Firmware {
        @Override
        public Set<String> actions() {
            return sound.actions();
        }

        @Override
        public Claims claims() {
            return sound.claims();
        }

        @Override
        public Stack boot(Platform platform, Fields configuration) {
            AesCcmKey key = new AesCcmKey(configuration.bytes(Names.KEY));
            int[] heard = {LinkQuality.PERFECT_IDR};
            Platform rewriting = new ForwardingPlatform(platform) {
                @Override
                public void transmit(Frame frame) {
                    Datagram datagram = Datagram.open(frame, key).orElseThrow();
                    super.transmit(LinkQuality.in(datagram.message())
                            .map(quality -> datagram.with(datagram.message()
                                    .replacing(withIdr(quality, heard[0]).toTlv())))
                            .orElse(datagram)
                            .seal(key));
                }
            };
            return new ForwardingStack(sound.boot(rewriting, configuration)) {
                @Override
                public void receive(Frame frame) {
                    LinkQuality.in(Datagram.open(frame, key).orElseThrow().message())
                            .ifPresent(quality -> quality.entries().forEach(entry -> heard[0] = entry.idr()));
                    super.receive(frame);
                }
            };
        }

        private static LinkQuality withIdr(LinkQuality quality, int idr) {
            List<LinkQuality.Entry> entries = quality.entries().stream()
                    .map(entry -> new LinkQuality.Entry(
                            entry.incoming(), entry.outgoing(), entry.priority(), idr, entry.address()))
                    .toList();
            return new LinkQuality(quality.complete(), quality.addressSize(), entries);
        }
    }
}
