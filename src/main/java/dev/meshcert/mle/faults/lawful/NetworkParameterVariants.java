package dev.meshcert.mle.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Timers;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.MleTamper;
import dev.meshcert.mle.faults.VariantList;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.Parameters;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.mle.wire.TlvNumbering;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/** Sections 6.9 and 6.10: which parameters a node has, and how it gives them out. */
public final class NetworkParameterVariants {
    private static final List<Long> WELCOME_DELAYS = List.of(2500L, 4500L, 8500L);
    private static final int LONGEST_PAYLOAD = 16;

    private NetworkParameterVariants() {}

    public static void addTo(VariantList variants) {
        variants.add("channel-only", "has no network parameter but the channel").value(Names.PARAMETERS, "0");
        variants.add("permit-joining-only", "has no network parameter but Permit Joining")
                .value(Names.PARAMETERS, "2");
        variants.add("local-updates", "announces parameters to ff02::1")
                .outgoing(datagram -> !datagram.staysOnLink(), datagram -> datagram.to(Ipv6Address.ALL_NODES));
        variants.add("split-answers", "sends one Update for each parameter").tampering(() -> new SplitAnswers(0));
        variants.add("paced-answers", "sends one Update for each parameter, 10 ms apart")
                .tampering(() -> new SplitAnswers(10))
                .timer(Names.RESPONSE, 50);
        variants.add("members-only", "gives its parameters only to a neighbour that has asked for a link")
                .taking(node -> answeringOnly(new HashSet<>(), node.network().numbering()));
        variants.add("welcoming", "unicasts its Beacon Payload to a new neighbour three times, unasked")
                .tampering(Welcoming::new);
        variants.add(
                        "reads-back",
                        "keeps its Beacon Payload if the new one is too long, and reports the one that it has")
                .parameterStore(ReadingBack::new);
        variants.add("latest-update-wins", "cancels a parameter's waiting changes when a later Update names it")
                .parameterStore(LatestUpdateWins::new);
    }

    private static Predicate<Datagram> answeringOnly(Set<Ipv6Address> members, TlvNumbering numbering) {
        return datagram -> {
            if (numbering.asksForParameters(datagram.message())) {
                return members.contains(datagram.source());
            }
            if (datagram.message().has(Tlv.CHALLENGE)) {
                members.add(datagram.source());
            }
            return true;
        };
    }

    private static final class SplitAnswers extends MleTamper {
        private final long pace;

        SplitAnswers(long pace) {
            this.pace = pace;
        }

        @Override
        protected void sending(Frame frame, Datagram whole) {
            List<Tlv> parameters = whole.message().all(Tlv.NETWORK_PARAMETER);
            if (parameters.size() < 2) {
                super.sending(frame, whole);
                return;
            }
            for (int i = 0; i < parameters.size(); i++) {
                Message part = Message.of(Command.UPDATE, parameters.get(i));
                timers().after(i * pace, () -> send(whole.destination(), part));
            }
        }
    }

    private static final class Welcoming extends MleTamper {
        private final Set<Ipv6Address> welcomed = new HashSet<>();
        private NetworkParameter payload = new NetworkParameter(NetworkParameter.BEACON_PAYLOAD, 0, Bytes.EMPTY);

        @Override
        protected void report(String event, Fields fields) {
            if (fields.number(Names.ID, -1) == payload.id()) {
                payload = new NetworkParameter(payload.id(), 0, fields.bytes(Names.VALUE));
            }
            super.report(event, fields);
        }

        @Override
        protected void sending(Frame frame, Datagram sent) {
            super.sending(frame, sent);
            if (sent.message().accepts() && welcomed.add(sent.destination())) {
                WELCOME_DELAYS.forEach(delay -> timers().after(
                                delay, () -> send(sent.destination(), Message.of(Command.UPDATE, payload.toTlv()))));
            }
        }
    }

    private static final class ReadingBack extends Parameters {
        private NetworkParameter payload = new NetworkParameter(NetworkParameter.BEACON_PAYLOAD, 0, Bytes.EMPTY);

        ReadingBack(Node node, Outbox outbox) {
            super(node, outbox);
        }

        @Override
        protected void apply(NetworkParameter change) {
            if (change.id() == payload.id() && change.value().length() <= LONGEST_PAYLOAD) {
                payload = change;
            }
            super.apply(change.id() == payload.id() ? payload : change);
        }
    }

    private static final class LatestUpdateWins extends Parameters {
        private final Timers timers;
        private final Map<Integer, List<Timers.Timer>> waiting = new HashMap<>();

        LatestUpdateWins(Node node, Outbox outbox) {
            super(node, outbox);
            timers = node.timers();
        }

        @Override
        protected void onUpdate(Message update) {
            NetworkParameter.in(update)
                    .forEach(change -> Objects.requireNonNullElse(waiting.remove(change.id()), List.<Timers.Timer>of())
                            .forEach(Timers.Timer::cancel));
            super.onUpdate(update);
        }

        @Override
        protected void schedule(NetworkParameter change) {
            waiting.computeIfAbsent(change.id(), id -> new ArrayList<>())
                    .add(timers.after(change.delay(), () -> apply(change)));
        }
    }
}
