package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.Message;

/** Secures and sends messages, and holds back the answers to multicasts (section 7). */
public final class Outbox {
    private static final int MAX_WAITING_ANSWERS = 64;

    private final Node node;
    private final OutgoingCounter counter;
    private final RandomChoices choices;
    private int waitingAnswers;

    Outbox(Node node, OutgoingCounter counter, RandomChoices choices) {
        this.node = node;
        this.counter = counter;
        this.choices = choices;
    }

    void send(Ipv6Address destination, Message message) {
        Network network = node.network();
        counter.take().ifPresent(current -> {
            // Section 6.7: an accept states the counter of the very message that carries it.
            Message complete =
                    message.accepts() ? message.with(network.numbering().frameCounter(current)) : message;
            Datagram datagram =
                    new Datagram(network.envelope(node.address(), destination), network.header(current), complete);
            node.platform().transmit(datagram.seal(node.key()));
        });
    }

    void answer(Datagram request, Message answer) {
        whenDue(request, () -> send(request.source(), answer));
    }

    /** An answer takes its counter only when it leaves, or a later message could overtake it and make it stale. */
    void whenDue(Datagram request, Runnable answer) {
        if (waitingAnswers == MAX_WAITING_ANSWERS) {
            return;
        }
        waitingAnswers++;
        node.timers().after(choices.responseDelay(request), () -> {
            waitingAnswers--;
            answer.run();
        });
    }
}
