package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.withCounter;

import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.MleFirmware;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.stack.Parameters;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.RandomChoices;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.FrameCounter;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToLongBiFunction;

/** Builds a node in which one decision of one collaborator is replaced. What a factory makes lasts for one boot. */
public final class FaultyParts extends Modification {
    /** A constructor of {@link Requests}. */
    interface RequestsFactory {
        Requests create(Node node, Outbox outbox, RandomChoices choices);
    }

    private Parts parts = new Parts();

    @Override
    Parts parts() {
        return parts;
    }

    private Modification with(Parts replaced) {
        parts = replaced;
        return this;
    }

    Modification choices(Function<Node, RandomChoices> choices) {
        return with(new Parts() {
            @Override
            public RandomChoices choices(Node node) {
                return choices.apply(node);
            }
        });
    }

    public Modification inbox(BiFunction<Node, Neighbours, Inbox> inbox) {
        return with(new Parts() {
            @Override
            public Inbox inbox(Node node, Neighbours neighbours) {
                return inbox.apply(node, neighbours);
            }
        });
    }

    public Modification neighbours(Function<Node, Neighbours> table) {
        return with(new Parts() {
            @Override
            public Neighbours neighbours(Node node) {
                return table.apply(node);
            }
        });
    }

    public Modification counter(Function<Map<String, String>, OutgoingCounter> ofStorage) {
        return with(new Parts() {
            @Override
            public OutgoingCounter counter(Node node) {
                return ofStorage.apply(node.platform().storage());
            }
        });
    }

    Modification requests(RequestsFactory factory) {
        return with(new Parts() {
            @Override
            public Requests requests(Node node, Outbox outbox, RandomChoices choices) {
                return factory.create(node, outbox, choices);
            }
        });
    }

    public Modification parameterStore(BiFunction<Node, Outbox, Parameters> parameters) {
        return with(new Parts() {
            @Override
            public Parameters parameters(Node node, Outbox outbox) {
                return parameters.apply(node, outbox);
            }
        });
    }

    Modification sharingKey(Predicate<Node> when) {
        return with(new Parts() {
            @Override
            public AesCcmKey linkLayerKey(Node node) {
                return when.test(node) ? node.key() : super.linkLayerKey(node);
            }
        });
    }

    /** Makes the delay of each answer from the request and the delay that the reference drew. */
    public Modification responseDelay(Function<Node, ToLongBiFunction<Datagram, Long>> factory) {
        return choices(node -> new RandomChoices(node) {
            private final ToLongBiFunction<Datagram, Long> change = factory.apply(node);

            @Override
            public long responseDelay(Datagram request) {
                return change.applyAsLong(request, super.responseDelay(request));
            }
        });
    }

    public Modification responseDelay(Predicate<Datagram> which, LongUnaryOperator change) {
        return responseDelay(node -> (request, drawn) -> which.test(request) ? change.applyAsLong(drawn) : drawn);
    }

    public Modification advertisementGap(ToLongBiFunction<Node, Long> ofDrawn) {
        return choices(node -> new RandomChoices(node) {
            @Override
            public long advertisementGap(long longest) {
                return ofDrawn.applyAsLong(node, super.advertisementGap(longest));
            }
        });
    }

    /** Makes each retransmission timeout from the nominal one and the one that the reference drew. */
    Modification retransmissionTimeout(LongBinaryOperator change) {
        return choices(node -> new RandomChoices(node) {
            @Override
            public long retransmissionTimeout(long nominal) {
                return change.applyAsLong(nominal, super.retransmissionTimeout(nominal));
            }
        });
    }

    public Modification multicastTimeout(LongUnaryOperator ofNominal) {
        long mrt = MleFirmware.reference(Fields.NONE).claims().timers().number(Names.MRT);
        return retransmissionTimeout((nominal, drawn) -> nominal == mrt ? ofNominal.applyAsLong(nominal) : drawn);
    }

    public Modification retransmissions(long limit) {
        return requests((node, outbox, choices) -> new Requests(node, outbox, choices) {
            @Override
            protected long retransmissionLimit() {
                return limit;
            }
        });
    }

    /** Decides whether an accept counts, given the reference's own test, which ends the request. */
    Modification settling(Function<Node, BiPredicate<Datagram, Predicate<Datagram>>> factory) {
        return requests((node, outbox, choices) -> new Requests(node, outbox, choices) {
            private final BiPredicate<Datagram, Predicate<Datagram>> test = factory.apply(node);

            @Override
            public boolean settle(Datagram accept) {
                return test.test(accept, super::settle);
            }
        });
    }

    /** Takes some accepts whatever their Response. */
    Modification anyResponseIn(Predicate<Datagram> which) {
        return settling(node -> (accept, settle) -> settle.test(accept) || which.test(accept));
    }

    Modification counterCheck(BiPredicate<Long, Long> counterAndLast) {
        return inbox((node, table) -> new Inbox(node, table) {
            @Override
            protected boolean isNewer(FrameCounter counter, FrameCounter last) {
                return counterAndLast.test(counter.value(), last.value());
            }
        });
    }

    /** Makes the counter to store from a message and the stored one. -1 stands for none. */
    Modification storing(ToLongBiFunction<Datagram, Long> counter) {
        return inbox((node, table) -> new Inbox(node, table) {
            @Override
            protected void remember(Datagram datagram) {
                FrameCounter last = lastCounterOf(datagram.source());
                long stored = counter.applyAsLong(datagram, last == null ? -1 : last.value());
                super.remember(stored < 0 ? datagram.withHeader(null) : withCounter(datagram, stored));
            }
        });
    }

    public Modification anyCounter(BiFunction<Node, Neighbours, Predicate<Datagram>> factory) {
        return inbox((node, table) -> new Inbox(node, table) {
            private final Predicate<Datagram> exempt = factory.apply(node, table);

            @Override
            protected boolean isFresh(Datagram datagram) {
                return exempt.test(datagram) || super.isFresh(datagram);
            }
        });
    }

    Modification anyCounterIn(Predicate<Datagram> which) {
        return anyCounter((node, table) -> which);
    }

    Modification anyPath(BiFunction<Node, Neighbours, Predicate<Datagram>> factory) {
        return inbox((node, table) -> new Inbox(node, table) {
            private final Predicate<Datagram> exempt = factory.apply(node, table);

            @Override
            protected boolean hasLawfulPath(Datagram datagram) {
                return exempt.test(datagram) || super.hasLawfulPath(datagram);
            }
        });
    }

    Modification anyPathIn(Predicate<Datagram> which) {
        return anyPath((node, table) -> which);
    }

    Modification anySecurityIn(Predicate<Datagram> which) {
        return inbox((node, table) -> new Inbox(node, table) {
            @Override
            protected boolean isSecuredAsAgreed(Datagram datagram) {
                return which.test(datagram) || super.isSecuredAsAgreed(datagram);
            }
        });
    }

    /** Leaves the check for one flaw out, for some messages. */
    Modification overlooking(Flaw flaw, Predicate<Datagram> which) {
        return switch (flaw) {
            case FORWARDED -> anyPathIn(which);
            case UNSECURED -> anySecurityIn(which.and(datagram -> datagram.header() == null));
            case STALE -> anyCounterIn(which);
            case FORGED -> anyMicIn(which);
        };
    }

    /** Has the last word on each message that is authentic, fresh and lawful in its content. */
    public Modification taking(Function<Node, Predicate<Datagram>> factory) {
        return inbox((node, table) -> new Inbox(node, table) {
            private final Predicate<Datagram> taken = factory.apply(node);

            @Override
            protected boolean hasLawfulContent(Datagram datagram) {
                return super.hasLawfulContent(datagram) && taken.test(datagram);
            }
        });
    }
}
