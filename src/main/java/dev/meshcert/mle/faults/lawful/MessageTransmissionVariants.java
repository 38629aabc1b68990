package dev.meshcert.mle.faults.lawful;

import static dev.meshcert.mle.faults.MessageEdits.is;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.MleTamper;
import dev.meshcert.mle.faults.VariantList;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ToLongBiFunction;

/** Section 7: where a node's requests go, how soon it answers, and how often it tries. */
public final class MessageTransmissionVariants {
    private static final long SLOW_STARTUP = 15_000;
    private static final long SLOW_RESPONSE = 400;
    private static final long AIRTIME = 40;

    private MessageTransmissionVariants() {}

    public static void addTo(VariantList variants) {
        variants.add("slow", "is slow to answer, and has long timers")
                .responseDelay(request -> !request.isMulticast(), delay -> SLOW_RESPONSE)
                .timer(Names.RESPONSE, SLOW_RESPONSE)
                .timer(Names.ADVERTISEMENT, 30_000)
                .timer(Names.LINK_TIMEOUT, 120_000)
                .timer(Names.URT, 3000)
                .timer(Names.MRT, 8000);
        variants.add("late-starter", "takes 15 s to come up")
                .tampering(LateStart::new)
                .timer(Names.STARTUP, SLOW_STARTUP);
        variants.add("queued", "takes 40 ms to send each frame")
                .tampering(SendQueue::new)
                .timer(Names.RESPONSE, 1000);
        variants.add("brisk", "answers a multicast within a third of a second")
                .responseDelay(request -> true, delay -> delay / 3);
        variants.add("coarse-delays", "draws its delays in steps of 100 ms")
                .responseDelay(request -> true, delay -> delay / 100 * 100);
        variants.add("shared-response-timer", "sends all waiting answers when the first one's delay ends")
                .responseDelay(node -> sharedTimer(node, new AtomicLong()));
        variants.add("hasty", "has made all its retransmissions before its response time is up")
                .timer(Names.URT, 200)
                .timer(Names.RESPONSE, 1000);
        variants.add("three-sends", "reads MRC as the number of transmissions in all")
                .retransmissions(2);
        variants.add("multicasts-once", "retransmits its unicast requests only")
                .multicastTimeout(nominal -> Integer.MAX_VALUE);
        variants.add("challenges-once", "cannot be told to ask for a link, and sends each Link Accept and Request once")
                .retransmissions(0)
                .withoutAction(Names.LINK_REQUEST)
                .hiding(Names.SENDS_LINK_REQUESTS);
        variants.add("asks-routers-only", "sends every multicast request to ff02::2")
                .outgoing(
                        is(Command.LINK_REQUEST).and(Datagram::isMulticast),
                        datagram -> datagram.to(Ipv6Address.ALL_ROUTERS));
    }

    private static ToLongBiFunction<Datagram, Long> sharedTimer(Node node, AtomicLong due) {
        return (request, drawn) -> request.isMulticast()
                ? due.updateAndGet(time -> time > node.now() ? time : node.now() + drawn) - node.now()
                : 0;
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
