package dev.meshcert.cli;

import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.rig.Rig;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Option;

/** The choice of protocols. */
final class ProtocolOptions {
    @Option(
            names = "--protocol",
            paramLabel = "NAME",
            split = ",",
            completionCandidates = Names.class,
            description = "amp, mle or umesh. May be repeated. Default: all.")
    List<String> names = new ArrayList<>();

    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Protocols.all().stream().map(Protocol::name).iterator();
        }
    }

    boolean isGiven() {
        return !names.isEmpty();
    }

    List<Protocol> chosen() {
        List<Protocol> named = names.stream().map(Protocols::named).toList();
        return Protocols.all().stream()
                .filter(protocol -> named.isEmpty() || named.contains(protocol))
                .toList();
    }

    /** Only the reference has a device for each protocol. */
    List<Protocol> chosenFor(Rig rig) {
        List<Protocol> chosen = chosen();
        if (isGiven() && chosen.size() > 1 && !rig.connector().servesEveryProtocol()) {
            throw new UsageException("a device speaks one protocol, so give --protocol once");
        }
        return chosen;
    }
}
