package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import java.util.concurrent.TimeUnit;

/** Link configuration: the procedure of section 9, which sets the states of section 3. */
final class Links {

    /** The simulated link layer sends no data, so its counter never moves. */
    private static final Tlv LINK_FRAME_COUNTER = Tlv.ofNumber(Tlv.LINK_FRAME_COUNTER, 4, 0);

    private final Node node;
    private final Neighbours neighbours;
    private final Outbox outbox;
    private final Requests requests;

    Links(Node node, Neighbours neighbours, Outbox outbox, Requests requests) {
        this.node = node;
        this.neighbours = neighbours;
        this.outbox = outbox;
        this.requests = requests;
    }

    void request(Ipv6Address destination) {
        requests.open(destination, Message.of(Command.LINK_REQUEST, node.shortAddress(), Node.MODE));
    }

    void onRequest(Datagram request, Neighbour sender) {
        if (!sender.receiveState() && !neighbours.hasRoomForLink()) {
            outbox.answer(request, responding(request, Message.of(Command.LINK_REJECT)));
            return;
        }
        sender.accept(timeoutIn(request.message()));
        if (node.has(Names.CHALLENGE_BACK) && !neighbours.isProven(request.source())) {
            // Section 12: this request may be a recording, so the sender must prove that it is there.
            outbox.whenDue(
                    request, () -> requests.open(request.source(), accept(Command.LINK_ACCEPT_AND_REQUEST, request)));
        } else {
            outbox.answer(request, accept(Command.LINK_ACCEPT, request));
        }
    }

    void onAccept(Datagram accept, Neighbour sender) {
        if (!requests.settle(accept)) {
            return;
        }
        sender.setTransmitState(true);
        if (accept.message().is(Command.LINK_ACCEPT_AND_REQUEST)) {
            onRequest(accept, sender);
        } else if (accept.message().has(Tlv.TIMEOUT)) {
            sender.expectWithin(timeoutIn(accept.message()));
        }
    }

    void onReject(Datagram reject, Neighbour sender) {
        requests.close(reject.source());
        sender.discardLink();
    }

    /** Tells the sender of link-secured data if there is no link that could open it. */
    void onSecuredUnicast(Ipv6Address source) {
        if (neighbours
                .find(source)
                .filter(known -> known.receiveState() || known.transmitState())
                .isEmpty()) {
            outbox.send(Ipv6Address.linkLocal(source.eui64()), Message.of(Command.LINK_REJECT));
        }
    }

    private Message accept(Command command, Datagram request) {
        return responding(request, Message.of(command, node.shortAddress(), Node.MODE, LINK_FRAME_COUNTER));
    }

    /** Section 6.5: the Response is a copy of the Challenge. */
    private static Message responding(Datagram request, Message answer) {
        return request.message()
                .find(Tlv.CHALLENGE)
                .map(challenge -> answer.with(new Tlv(Tlv.RESPONSE, challenge)))
                .orElse(answer);
    }

    private long timeoutIn(Message request) {
        return request.find(Tlv.TIMEOUT)
                .filter(value -> value.length() == Tlv.TIMEOUT_SIZE)
                .map(value -> TimeUnit.SECONDS.toMillis(new Tlv(Tlv.TIMEOUT, value).number()))
                .orElse(node.timer(Names.LINK_TIMEOUT));
    }
}
