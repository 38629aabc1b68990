package dev.meshcert.mle.faults;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.MleStack;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.RandomChoices;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.tamper.MessageFormat;
import dev.meshcert.tamper.Tamper;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A tamper around the reference node. It shares the node's key and outgoing counter, so it can send messages too. */
public class MleTamper extends Tamper<Datagram> {
    private @Nullable Node node;
    private @Nullable OutgoingCounter counter;
    private @Nullable Neighbours neighbours;
    private @Nullable Requests requests;

    final Stack around(Node given) {
        node = given;
        counter = new OutgoingCounter(given.platform().storage());
        MessageFormat<Datagram> format = new MessageFormat<>() {
            @Override
            public Optional<Datagram> decode(Frame frame) {
                return Datagram.open(frame, given.key());
            }

            @Override
            public Frame encode(int link, Datagram datagram) {
                return datagram.seal(given.key());
            }
        };
        return around(
                given.platform(),
                format,
                board -> new MleStack(given.on(board), new Parts() {
                    @Override
                    public OutgoingCounter counter(Node inner) {
                        return Objects.requireNonNull(counter);
                    }

                    @Override
                    public Inbox inbox(Node inner, Neighbours table) {
                        neighbours = table;
                        return new Inbox(inner, table) {
                            @Override
                            public Optional<Datagram> admit(Frame frame) {
                                Optional<Datagram> admitted = super.admit(frame);
                                if (admitted.isEmpty()) {
                                    discarded(frame);
                                }
                                return admitted.map(MleTamper.this::admitted);
                            }
                        };
                    }

                    @Override
                    public Requests requests(Node inner, Outbox outbox, RandomChoices choices) {
                        requests = super.requests(inner, outbox, choices);
                        return requests;
                    }
                }));
    }

    /** A message that has passed section 8, on its way to the stack. */
    protected Datagram admitted(Datagram datagram) {
        return datagram;
    }

    void discarded(Frame frame) {}

    public final Neighbours neighbours() {
        return Objects.requireNonNull(neighbours);
    }

    final Requests requests() {
        return Objects.requireNonNull(requests);
    }

    protected final Node node() {
        return Objects.requireNonNull(node);
    }

    protected final long now() {
        return board().now();
    }

    protected final void emit(Datagram datagram) {
        emit(0, datagram);
    }

    /** Sends one more message, with a counter of its own. */
    protected final void send(Ipv6Address destination, Message message) {
        Network network = node().network();
        Objects.requireNonNull(counter)
                .take()
                .ifPresent(next -> emit(
                        new Datagram(network.envelope(node().address(), destination), network.header(next), message)));
    }

    protected final void askForLink(Ipv6Address destination) {
        stack().act(new Input.Action(Names.LINK_REQUEST, Fields.of(Names.DESTINATION, destination)));
    }
}
