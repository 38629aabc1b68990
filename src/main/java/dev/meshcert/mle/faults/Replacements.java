package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.unverified;
import static dev.meshcert.mle.faults.Modification.parts;
import static dev.meshcert.mle.faults.Modification.receiving;

import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.stack.Parameters;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.FrameCounter;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;

/** Collaborators of the reference with one decision replaced. */
public final class Replacements {
    /** A constructor of {@link Requests}. */
    public interface RequestsFactory {
        Requests create(Node node, Outbox outbox, Chance chance);
    }

    private Replacements() {}

    public static Modification chance(Function<Node, Chance> chance) {
        return parts(new Parts() {
            @Override
            public Chance chance(Node node) {
                return chance.apply(node);
            }
        });
    }

    public static Modification inbox(BiFunction<Node, Neighbours, Inbox> inbox) {
        return parts(new Parts() {
            @Override
            public Inbox inbox(Node node, Neighbours neighbours) {
                return inbox.apply(node, neighbours);
            }
        });
    }

    public static Modification counter(Function<Map<String, String>, OutgoingCounter> ofStorage) {
        return parts(new Parts() {
            @Override
            public OutgoingCounter counter(Node node) {
                return ofStorage.apply(node.platform().storage());
            }
        });
    }

    public static Modification requests(RequestsFactory factory) {
        return parts(new Parts() {
            @Override
            public Requests requests(Node node, Outbox outbox, Chance chance) {
                return factory.create(node, outbox, chance);
            }
        });
    }

    public static Modification parameterStore(BiFunction<Node, Outbox, Parameters> parameters) {
        return parts(new Parts() {
            @Override
            public Parameters parameters(Node node, Outbox outbox) {
                return parameters.apply(node, outbox);
            }
        });
    }

    /** Changes the delay that the reference chose for the answers to some requests. */
    public static Modification responseDelay(Predicate<Datagram> which, LongUnaryOperator change) {
        return chance(node -> new Chance(node) {
            @Override
            public long responseDelay(Datagram request) {
                long delay = super.responseDelay(request);
                return which.test(request) ? change.applyAsLong(delay) : delay;
            }
        });
    }

    /** Makes each retransmission timeout from the nominal one and the one that the reference drew. */
    public static Modification retransmissionTimeout(LongBinaryOperator change) {
        return chance(node -> new Chance(node) {
            @Override
            public long retransmissionTimeout(long nominal) {
                return change.applyAsLong(nominal, super.retransmissionTimeout(nominal));
            }
        });
    }

    public static Modification multicastTimeout(LongUnaryOperator ofNominal) {
        return reference -> retransmissionTimeout((nominal, drawn) ->
                        nominal == reference.claims().timers().number(Names.MRT)
                                ? ofNominal.applyAsLong(nominal)
                                : drawn)
                .applyTo(reference);
    }

    public static Modification retransmissions(long limit) {
        return requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            @Override
            protected long retransmissionLimit() {
                return limit;
            }
        });
    }

    /** Takes some accepts whatever their Response. */
    public static Modification anyResponseIn(Predicate<Datagram> which) {
        return requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            @Override
            public boolean settle(Datagram accept) {
                return super.settle(accept) || which.test(accept);
            }
        });
    }

    public static Modification counterCheck(BiPredicate<Long, Long> counterAndLast) {
        return inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            protected boolean isNewer(FrameCounter counter, FrameCounter last) {
                return counterAndLast.test(counter.value(), last.value());
            }
        });
    }

    public static Modification anyCounterIn(Predicate<Datagram> which) {
        return inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            protected boolean isFresh(Datagram datagram) {
                return which.test(datagram) || super.isFresh(datagram);
            }
        });
    }

    public static Modification anySecurityIn(Predicate<Datagram> which) {
        return inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            protected boolean isSecuredAsAgreed(Datagram datagram) {
                return which.test(datagram) || super.isSecuredAsAgreed(datagram);
            }
        });
    }

    public static Modification anyPathIn(Predicate<Datagram> which) {
        return inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            protected boolean hasLawfulPath(Datagram datagram) {
                return which.test(datagram) || super.hasLawfulPath(datagram);
            }
        });
    }

    public static Modification anyMicIn(Predicate<Datagram> which) {
        return receiving((node, frame) -> unverified(frame, node.key())
                .filter(which)
                .map(datagram -> datagram.seal(node.key()))
                .or(() -> Optional.of(frame)));
    }

    /** Has the last word on each message that is authentic, fresh and lawful in its content. Each boot takes a new test. */
    public static Modification taking(Function<Node, Predicate<Datagram>> test) {
        return inbox((node, neighbours) -> new Inbox(node, neighbours) {
            private final Predicate<Datagram> taken = test.apply(node);

            @Override
            protected boolean hasLawfulContent(Datagram datagram) {
                return super.hasLawfulContent(datagram) && taken.test(datagram);
            }
        });
    }
}
