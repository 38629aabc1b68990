package dev.meshcert.mle.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.FrameCounter;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;

/** Collaborators of the reference with one decision replaced. */
final class Replacements {
    private Replacements() {}

    /** Changes the delay that the reference chose for the answers to some requests. */
    static Tamper responseDelay(Predicate<Datagram> which, LongUnaryOperator change) {
        return Tamper.chance(node -> new Chance(node) {
            @Override
            public long responseDelay(Datagram request) {
                long delay = super.responseDelay(request);
                return which.test(request) ? change.applyAsLong(delay) : delay;
            }
        });
    }

    static Tamper retransmissionTimeout(LongUnaryOperator ofNominal) {
        return Tamper.chance(node -> new Chance(node) {
            @Override
            public long retransmissionTimeout(long nominal) {
                return ofNominal.applyAsLong(nominal);
            }
        });
    }

    static Tamper multicastTimeout(LongUnaryOperator ofNominal) {
        return Tamper.chance(node -> new Chance(node) {
            @Override
            public long retransmissionTimeout(long nominal) {
                return nominal == node.claims().timers().number(Names.MRT)
                        ? ofNominal.applyAsLong(nominal)
                        : super.retransmissionTimeout(nominal);
            }
        });
    }

    static Tamper counter(Function<Node, OutgoingCounter> counter) {
        return Tamper.parts(new Parts() {
            @Override
            public OutgoingCounter counter(Node node) {
                return counter.apply(node);
            }
        });
    }

    /** A constructor of {@link Requests}. */
    interface RequestsFactory {
        Requests create(Node node, Outbox outbox, Chance chance);
    }

    static Tamper requests(RequestsFactory factory) {
        return Tamper.parts(new Parts() {
            @Override
            public Requests requests(Node node, Outbox outbox, Chance chance) {
                return factory.create(node, outbox, chance);
            }
        });
    }

    static Tamper retransmissions(long limit) {
        return requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            @Override
            protected long retransmissionLimit() {
                return limit;
            }
        });
    }

    static Tamper responseCheck(BiPredicate<Bytes, Bytes> challengeAndResponse) {
        return requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
            @Override
            protected boolean matches(Bytes challenge, Bytes response) {
                return challengeAndResponse.test(challenge, response);
            }
        });
    }

    static Tamper counterCheck(BiPredicate<Long, Long> counterAndLast) {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            protected boolean isNewer(FrameCounter counter, FrameCounter last) {
                return counterAndLast.test(counter.value(), last.value());
            }
        });
    }

    static Tamper anyCounterIn(Predicate<Datagram> which) {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            protected boolean isFresh(Datagram datagram) {
                return which.test(datagram) || super.isFresh(datagram);
            }
        });
    }

    static Tamper anySecurityIn(Predicate<Datagram> which) {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            protected boolean isSecuredAsAgreed(Datagram datagram) {
                return which.test(datagram) || super.isSecuredAsAgreed(datagram);
            }
        });
    }

    static Tamper anyPathIn(Predicate<Datagram> which) {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            protected boolean hasLawfulPath(Datagram datagram) {
                return which.test(datagram) || super.hasLawfulPath(datagram);
            }
        });
    }

    static Tamper counterNotSavedFrom(Predicate<Datagram> which) {
        return Tamper.inbox((node, neighbours) -> new Inbox(node, neighbours) {
            @Override
            protected void remember(Datagram datagram) {
                super.remember(which.test(datagram) ? datagram.withHeader(null) : datagram);
            }
        });
    }
}
