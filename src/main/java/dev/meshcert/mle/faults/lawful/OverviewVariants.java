package dev.meshcert.mle.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.MleTamper;
import dev.meshcert.mle.faults.VariantList;
import dev.meshcert.mle.stack.Neighbour;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import java.util.HashSet;
import java.util.Set;

/** Section 3: how many links a node keeps, and for how long. */
public final class OverviewVariants {

    private OverviewVariants() {}

    public static void addTo(VariantList variants) {
        variants.add("full", "rejects every request").value(Names.MAX_LINKS, 0);
        variants.add("one-link", "has room for one link").value(Names.MAX_LINKS, 1);
        variants.add(
                        "small-table",
                        "has four entries, and gives the longest-silent neighbour's to a newcomer, linked or not")
                .neighbours(OverviewVariants::smallTable)
                .hiding(Names.REJECTS_WHEN_FULL)
                .value(Names.MAX_LINKS, 4);
        variants.add("rejects-after-handshake", "when it is full, completes the handshake and then sends Link Reject")
                .tampering(RejectingAfterHandshake::new);
        variants.add("quick-to-drop", "drops a silent neighbour sooner than it advertises")
                .timer(Names.ADVERTISEMENT, 60_000)
                .timer(Names.LINK_TIMEOUT, 30_000);
        variants.add("ordinary-timers", "advertises every 30 to 60 s, and drops a neighbour after 4 min")
                .advertisementGap((node, drawn) -> node.platform().random().nextLong(30_000, 60_000))
                .timer(Names.ADVERTISEMENT, 60_000)
                .timer(Names.LINK_TIMEOUT, 240_000);
        variants.add("hears-any-frame", "lets its link layer take any frame from a neighbour for a sign of life")
                .tampering(HearingAnyFrame::new);
    }

    private static Neighbours smallTable(Node node) {
        return new Neighbours(node) {
            @Override
            protected int capacity() {
                return 4;
            }

            @Override
            protected boolean mayBeForgotten(Neighbour neighbour) {
                return true;
            }
        };
    }

    private static final class HearingAnyFrame extends MleTamper {
        @Override
        public void receive(Frame frame) {
            stack().receive(frame);
            Envelope envelope = frame.envelope();
            if (envelope != null && neighbours().find(envelope.source()).isPresent()) {
                neighbours().heard(envelope.source());
            }
        }
    }

    /** In place of a Link Reject it challenges back, and it rejects the neighbour once that has answered. */
    private static final class RejectingAfterHandshake extends MleTamper {
        private final Set<Ipv6Address> doomed = new HashSet<>();

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            Message message = datagram.message();
            if (message.accepts()) {
                doomed.remove(datagram.destination());
            }
            if (!message.is(Command.LINK_REJECT) || !message.has(Tlv.RESPONSE)) {
                super.sending(frame, datagram);
                return;
            }
            doomed.add(datagram.destination());
            emit(datagram.with(new Message(Command.LINK_ACCEPT_AND_REQUEST.code(), message.tlvs())
                    .with(Tlv.ofNumber(Tlv.SOURCE_ADDRESS, 2, node().address().interfaceId()))
                    .with(new Tlv(Tlv.MODE, Bytes.of(0x0e)))
                    .with(Tlv.ofNumber(Tlv.LINK_FRAME_COUNTER, 4, 0))
                    .with(new Tlv(Tlv.CHALLENGE, Bytes.random(board().random(), 8)))));
        }

        @Override
        protected Datagram admitted(Datagram datagram) {
            if (datagram.message().is(Command.LINK_ACCEPT) && doomed.remove(datagram.source())) {
                send(datagram.source(), Message.of(Command.LINK_REJECT));
            }
            return datagram;
        }
    }
}
