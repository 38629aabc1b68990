package dev.meshcert.mle.faults.lawful;

import static dev.meshcert.mle.faults.MessageEdits.has;
import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.without;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.MleTamper;
import dev.meshcert.mle.faults.VariantList;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;

/** Section 9: how a node answers a request, and how much of the procedure it has at all. */
public final class Application802154Variants {
    private static final Predicate<Datagram> REFUSAL = is(Command.LINK_REJECT).and(has(Tlv.RESPONSE));

    private Application802154Variants() {}

    public static void addTo(VariantList variants) {
        variants.add("trusting", "answers with a plain Link Accept").hiding(Names.CHALLENGE_BACK);
        variants.add("bare-rejects", "sends Link Reject with no TLVs, and rejects every request")
                .outgoing(is(Command.LINK_REJECT), without(Tlv.RESPONSE))
                .value(Names.MAX_LINKS, 0);
        variants.add("silent-when-full", "ignores a request for which it has no room")
                .withholding(REFUSAL)
                .hiding(Names.REJECTS_WHEN_FULL);
        variants.add("end-device", "has room for one link, and ignores other requests")
                .withholding(REFUSAL)
                .hiding(Names.REJECTS_WHEN_FULL)
                .value(Names.MAX_LINKS, 1);
        variants.add("responder", "never asks for a link")
                .withoutAction(Names.LINK_REQUEST)
                .hiding(Names.SENDS_LINK_REQUESTS)
                .hiding(Names.CHALLENGE_BACK);
        variants.add("minimal", "declares no capability, and neither advertises nor retransmits")
                .declaring(Application802154Variants::withoutCapabilities);
        variants.add("links-only", "makes links, truly lacks every other feature, and so corrects nobody", "MLE-6.8-3")
                .tampering(LinksOnly::new)
                .withoutAction(Names.SET_PARAMETER)
                .withoutAction(Names.REQUEST_PARAMETERS)
                .declaring(Application802154Variants::withoutCapabilities);
        variants.add("talkative", "asks every neighbour for a link, and sends other protocols' traffic")
                .tampering(Talkative::new);
    }

    private static Claims withoutCapabilities(Claims declared) {
        return new Claims(Fields.NONE, declared.timers(), declared.values(), declared.settings());
    }

    private static final class LinksOnly extends MleTamper {
        @Override
        protected void receiving(Frame frame, Datagram datagram) {
            if (!datagram.message().is(Command.UPDATE)
                    && !datagram.destination().equals(Ipv6Address.ALL_ROUTERS)) {
                super.receiving(frame, datagram);
            }
        }

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            if (datagram.message().accepts() || datagram.message().is(Command.LINK_REQUEST)) {
                emit(without(Tlv.SOURCE_ADDRESS).apply(datagram));
            }
        }
    }

    /** Seeks links unasked, and its other protocols show on the same link. */
    private static final class Talkative extends MleTamper {
        private static final int MDNS_PORT = 5353;
        private static final long CHATTER_INTERVAL = 700;
        private static final int MAX_COURTED = 64;

        private final Set<Ipv6Address> courted = new HashSet<>();

        @Override
        public void start() {
            super.start();
            askForLink(Ipv6Address.ALL_ROUTERS);
            chatter();
        }

        private void chatter() {
            Envelope envelope = node().network().envelope(node().address(), Ipv6Address.parse("ff02::fb"));
            board().transmit(new Frame(
                    0,
                    Bytes.of(0x42).concat(Bytes.random(board().random(), 20)),
                    envelope.withPorts(MDNS_PORT, MDNS_PORT)));
            timers().after(CHATTER_INTERVAL, this::chatter);
        }

        @Override
        protected Datagram admitted(Datagram datagram) {
            if (datagram.message().is(Command.ADVERTISEMENT)
                    && courted.size() < MAX_COURTED
                    && courted.add(datagram.source())) {
                timers().after(0, () -> askForLink(datagram.source()));
            }
            return datagram;
        }
    }
}
