package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.adding;
import static dev.meshcert.mle.faults.MessageEdits.cut;
import static dev.meshcert.mle.faults.MessageEdits.delays;
import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.message;
import static dev.meshcert.mle.faults.MessageEdits.parameters;
import static dev.meshcert.mle.faults.MessageEdits.reversed;
import static dev.meshcert.mle.faults.MessageEdits.tlvs;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Timers;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Outbox;
import dev.meshcert.mle.stack.Parameters;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;

/** Sections 6.9 and 6.10: Updates, and requests for the parameters. */
final class NetworkParameterFaults {

    private NetworkParameterFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-6.9-1");
        faults.add("source-address-in-update", "adds a Source Address to its Updates")
                .outgoing(is(Command.UPDATE), adding(new Tlv(Tlv.SOURCE_ADDRESS, Bytes.of(0, 1))));

        faults.breaking("MLE-6.9-2");
        faults.add("unicasts-new-parameters", "announces a new value to one node only")
                .outgoing(
                        is(Command.UPDATE).and(Datagram::isMulticast),
                        datagram -> datagram.to(Ipv6Address.parse("fe80::1")));

        faults.breaking("MLE-6.9-d1");
        faults.add("applies-at-once", "ignores a parameter's delay").incoming(delays(delay -> 0));
        faults.add("delay-has-16-bits", "reads the low 16 bits of a delay").incoming(delays(delay -> delay & 0xffff));
        faults.add("signed-delay", "takes a delay with its top bit set to have passed")
                .incoming(delays(delay -> Math.max(0, (int) delay)));
        faults.add(
                        "second-update-restarts-delay",
                        "starts the delay of a waiting change again when another Update comes")
                .parameterStore(RestartingDelays::new);
        faults.add("leaks-parameter-timers", "never frees the timer of a value, and so applies 64 Updates in all")
                .taking(node -> firstUpdates(new AtomicInteger(64)));
        faults.add("applies-first-parameter", "applies only the first parameter of an Update")
                .incoming(message(message -> message.all(Tlv.NETWORK_PARAMETER).stream()
                        .findFirst()
                        .map(message::replacing)
                        .orElse(message)));
        faults.add("cuts-beacon-payload", "keeps 16 bytes of a Beacon Payload")
                .incoming(cut(Tlv.NETWORK_PARAMETER, NetworkParameter.HEADER_SIZE + 16));

        faults.breaking("MLE-6.9-d2");
        faults.add("announces-delay-in-seconds", "writes a delay in seconds").outgoing(delays(delay -> delay / 1000));
        faults.add("announces-pan-id-reversed", "announces a PAN ID with its low byte first")
                .outgoing(Datagram::isMulticast, parameters(NetworkParameterFaults::reversingPanId));

        faults.breaking("MLE-6.9-d3");
        faults.add("deaf-to-site-group", "has not joined the site-local group")
                .ignoring(datagram -> !datagram.staysOnLink());

        faults.breaking("MLE-6.9-d4");
        faults.add("announcer-does-not-wait", "takes a value at once when it announces it with a delay")
                .tampering(NotWaiting::new);

        faults.breaking("MLE-6.10-d1");
        faults.add("answers-with-one-parameter", "answers a Network Parameter Request with the channel alone")
                .outgoing(is(Command.UPDATE), tlvs(all -> all.subList(0, 1)));
        faults.add("answer-cuts-beacon-payload", "gives 16 bytes of its Beacon Payload when it is asked")
                .outgoing(Datagram::staysOnLink, cut(Tlv.NETWORK_PARAMETER, NetworkParameter.HEADER_SIZE + 16));
    }

    private static NetworkParameter reversingPanId(NetworkParameter given) {
        Bytes value = given.id() == NetworkParameter.PAN_ID ? reversed(given.value()) : given.value();
        return new NetworkParameter(given.id(), given.delay(), value);
    }

    private static Predicate<Datagram> firstUpdates(AtomicInteger left) {
        return datagram -> !datagram.message().is(Command.UPDATE) || left.getAndDecrement() > 0;
    }

    private static final class RestartingDelays extends Parameters {
        private final Timers timers;
        private final Map<NetworkParameter, Timers.Timer> waiting = new LinkedHashMap<>();

        RestartingDelays(Node node, Outbox outbox) {
            super(node, outbox);
            timers = node.timers();
        }

        @Override
        protected void schedule(NetworkParameter change) {
            waiting.values().forEach(Timers.Timer::cancel);
            waiting.replaceAll((earlier, cancelled) -> start(earlier));
            waiting.put(change, start(change));
        }

        private Timers.Timer start(NetworkParameter change) {
            return timers.after(change.delay(), () -> {
                waiting.remove(change);
                apply(change);
            });
        }
    }

    private static final class NotWaiting extends MleTamper {
        private long delay;

        @Override
        public void act(Input.Action action) {
            boolean announces = action.name().equals(Names.SET_PARAMETER);
            delay = announces ? action.fields().number(Names.DELAY) : delay;
            super.act(
                    announces ? new Input.Action(action.name(), action.fields().with(Names.DELAY, 0)) : action);
        }

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            emit(datagram.staysOnLink() ? datagram : delays(none -> delay).apply(datagram));
        }
    }
}
