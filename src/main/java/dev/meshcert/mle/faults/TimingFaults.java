package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.carries;
import static dev.meshcert.mle.faults.Replacements.responseDelay;
import static dev.meshcert.mle.faults.Tamper.fault;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.stack.Requests;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Faults in the response delay and the retransmissions of section 7. */
final class TimingFaults {
    private TimingFaults() {}

    static List<Fault> all() {
        return List.of(
                fault(
                        "answers-multicast-at-once",
                        "MLE-7-4",
                        "answers a multicast request at once",
                        responseDelay(Datagram::isMulticast, delay -> 0)),
                fault(
                        "answers-routers-at-once",
                        "MLE-7-4",
                        "delays its answer to ff02::1 only",
                        responseDelay(request -> request.destination().equals(Ipv6Address.ALL_ROUTERS), delay -> 0)),
                fault(
                        "answers-strangers-at-once",
                        "MLE-7-4",
                        "delays its answers only to neighbours that it has answered before",
                        answeringStrangersAtOnce()),
                fault(
                        "answers-advertisement-at-once",
                        "MLE-7-4",
                        "does not delay its answer to a request in a multicast Advertisement",
                        responseDelay(carries(Command.ADVERTISEMENT), delay -> 0)),
                fault(
                        "fixed-response-delay",
                        "MLE-7-4",
                        "always waits half a second",
                        responseDelay(Datagram::isMulticast, delay -> 500)),
                fault(
                        "long-response-delay",
                        "MLE-7-4",
                        "waits for up to 1.4 s",
                        responseDelay(Datagram::isMulticast, delay -> delay * 14 / 10)),
                fault(
                        "retransmits-too-often",
                        "MLE-7-d3",
                        "retransmits once more than MRC allows",
                        Replacements.retransmissions(4)),
                fault(
                        "retransmits-too-soon",
                        "MLE-7-d3",
                        "retransmits after about half of the timeout",
                        Replacements.retransmissionTimeout(nominal -> nominal / 2)),
                fault(
                        "retransmits-without-jitter",
                        "MLE-7-d3",
                        "puts no random factor in its timeouts",
                        Replacements.retransmissionTimeout(nominal -> nominal)),
                fault(
                        "multicasts-without-jitter",
                        "MLE-7-d3",
                        "puts no random factor in MRT",
                        Replacements.multicastTimeout(nominal -> nominal)),
                fault("wide-jitter", "MLE-7-d3", "scales its timeouts by 0.8 to 1.2", wideJitter()),
                fault(
                        "challenges-back-too-often",
                        "MLE-7-d3",
                        "does not hold Link Accept and Request to MRC",
                        Tamper.parts(new Insistent())),
                fault(
                        "retransmits-after-accept",
                        "MLE-7-d3",
                        "goes on retransmitting after a Link Accept",
                        Replacements.requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
                            @Override
                            public boolean settle(Datagram accept) {
                                return accept.message().has(Tlv.RESPONSE);
                            }
                        })),
                fault(
                        "retransmits-after-reject",
                        "MLE-7-d3",
                        "goes on retransmitting after a Link Reject",
                        Replacements.requests((node, outbox, chance) -> new Requests(node, outbox, chance) {
                            @Override
                            protected void close(Ipv6Address destination) {}
                        })));
    }

    private static Tamper answeringStrangersAtOnce() {
        return Tamper.chance(node -> new Chance(node) {
            private final Set<Ipv6Address> known = new HashSet<>();

            @Override
            public long responseDelay(Datagram request) {
                return known.add(request.source()) ? 0 : super.responseDelay(request);
            }
        });
    }

    private static Tamper wideJitter() {
        return Tamper.chance(node -> new Chance(node) {
            @Override
            public long retransmissionTimeout(long nominal) {
                return 2 * super.retransmissionTimeout(nominal) - nominal;
            }
        });
    }

    /** Forgets MRC once it has been asked for a link. */
    private static final class Insistent extends Parts {
        private static final class Asked extends Chance {
            private boolean asked;

            Asked(Node node) {
                super(node);
            }

            @Override
            public long responseDelay(Datagram request) {
                asked = true;
                return super.responseDelay(request);
            }
        }

        @Override
        public Chance chance(Node node) {
            return new Asked(node);
        }

        @Override
        public Requests requests(Node node, Outbox outbox, Chance chance) {
            return new Requests(node, outbox, chance) {
                @Override
                protected long retransmissionLimit() {
                    return super.retransmissionLimit() + (((Asked) chance).asked ? 5 : 0);
                }
            };
        }
    }
}
