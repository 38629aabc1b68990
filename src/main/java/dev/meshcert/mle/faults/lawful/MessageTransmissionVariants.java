package dev.meshcert.mle.faults.lawful;

import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Modification.claims;
import static dev.meshcert.mle.faults.Modification.lawful;
import static dev.meshcert.mle.faults.Modification.outgoing;
import static dev.meshcert.mle.faults.Modification.tampering;
import static dev.meshcert.mle.faults.Replacements.chance;
import static dev.meshcert.mle.faults.Replacements.multicastTimeout;
import static dev.meshcert.mle.faults.Replacements.responseDelay;
import static dev.meshcert.mle.faults.Replacements.retransmissions;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.MleTamper;
import dev.meshcert.mle.faults.Modification;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Variant;
import java.util.List;

/** Section 7: where a node's requests go, how soon it answers, and how often it tries. */
public final class MessageTransmissionVariants {
    private static final long SLOW_STARTUP = 15_000;
    private static final long SLOW_RESPONSE = 400;
    private static final long AIRTIME = 40;

    private MessageTransmissionVariants() {}

    public static List<Variant> all() {
        return List.of(
                lawful(
                        "slow",
                        "is slow to answer, and has long timers",
                        responseDelay(request -> !request.isMulticast(), delay -> SLOW_RESPONSE)
                                .declaring(MessageTransmissionVariants::slowTimers)),
                lawful(
                        "late-starter",
                        "takes 15 s to come up",
                        tampering(LateStart::new)
                                .declaring(declared -> declared.withTimer(Names.STARTUP, SLOW_STARTUP))),
                lawful(
                        "queued",
                        "takes 40 ms to send each frame",
                        tampering(SendQueue::new).declaring(declared -> declared.withTimer(Names.RESPONSE, 1000))),
                lawful(
                        "brisk",
                        "answers a multicast within a third of a second",
                        responseDelay(request -> true, delay -> delay / 3)),
                lawful(
                        "coarse-delays",
                        "draws its delays in steps of 100 ms",
                        responseDelay(request -> true, delay -> delay / 100 * 100)),
                lawful(
                        "shared-response-timer",
                        "sends all waiting answers when the first one's delay ends",
                        sharingResponseTimer()),
                lawful(
                        "hasty",
                        "has made all its retransmissions before its response time is up",
                        claims(declared -> declared.withTimer(Names.URT, 200).withTimer(Names.RESPONSE, 1000))),
                lawful("three-sends", "reads MRC as the number of transmissions in all", retransmissions(2)),
                lawful(
                        "multicasts-once",
                        "retransmits its unicast requests only",
                        multicastTimeout(nominal -> Integer.MAX_VALUE)),
                lawful(
                        "challenges-once",
                        "cannot be told to ask for a link, and sends each Link Accept and Request once",
                        retransmissions(0).withoutAction(Names.LINK_REQUEST).hiding(Names.SENDS_LINK_REQUESTS)),
                lawful(
                        "asks-routers-only",
                        "sends every multicast request to ff02::2",
                        outgoing(
                                is(Command.LINK_REQUEST).and(Datagram::isMulticast),
                                datagram -> datagram.to(Ipv6Address.ALL_ROUTERS))));
    }

    private static Claims slowTimers(Claims declared) {
        return declared.withTimer(Names.RESPONSE, SLOW_RESPONSE)
                .withTimer(Names.ADVERTISEMENT, 30_000)
                .withTimer(Names.LINK_TIMEOUT, 120_000)
                .withTimer(Names.URT, 3000)
                .withTimer(Names.MRT, 8000);
    }

    private static Modification sharingResponseTimer() {
        return chance(node -> new Chance(node) {
            private long due;

            @Override
            public long responseDelay(Datagram request) {
                long now = node.platform().now();
                if (request.isMulticast() && due <= now) {
                    due = now + super.responseDelay(request);
                }
                return request.isMulticast() ? due - now : 0;
            }
        });
    }

    private static final class LateStart extends MleTamper {
        private long readyAt;

        @Override
        public void start() {
            readyAt = now() + SLOW_STARTUP;
            super.start();
        }

        @Override
        public void receive(Frame frame) {
            if (now() >= readyAt) {
                stack().receive(frame);
            }
        }
    }

    /** A frame that would wait for longer than the declared response time goes out with the last. */
    private static final class SendQueue extends MleTamper {
        private long busyUntil;

        @Override
        protected void transmit(Frame frame) {
            busyUntil = Math.min(now() + 1000, Math.max(busyUntil, now()) + AIRTIME);
            timers().after(busyUntil - now(), () -> board().transmit(frame));
        }
    }
}
