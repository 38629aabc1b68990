package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Findings;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells from a device's traffic which optional features it has. */
final class CapabilityUse {
    /** One multicast list may be a correction, and another may go with the start. */
    private static final int LISTS_THAT_SHOW_A_PERIOD = 3;

    private final Network network;
    private final boolean asksOnDemand;
    private @Nullable Datagram lastReceived;
    private @Nullable Datagram lastUpdate;

    /** The last unicast request that the device sent, if nothing has prompted it since. */
    private @Nullable Datagram unanswered;

    private int unpromptedLists;

    /** A device that asks for links on demand has all their scenarios run, whatever it declares. */
    CapabilityUse(Network network, boolean asksOnDemand) {
        this.asksOnDemand = asksOnDemand;
        this.network = network;
    }

    void prompted() {
        lastReceived = null;
        unanswered = null;
    }

    void received(Datagram datagram) {
        lastReceived = datagram;
        if (datagram.message().is(Command.UPDATE)) {
            lastUpdate = datagram;
        }
        if (datagram.message().has(Tlv.LINK_QUALITY)) {
            unpromptedLists--;
        }
    }

    void tookEffect(String value, Findings findings) {
        Datagram update = lastUpdate;
        if (update != null
                && NetworkParameter.in(update.message()).stream()
                        .anyMatch(change -> change.value().hex().equalsIgnoreCase(value))) {
            findings.used(Names.UPDATES);
        }
    }

    void sent(Datagram datagram, Findings findings) {
        Message message = datagram.message();
        if (message.find(Tlv.SOURCE_ADDRESS)
                .filter(address -> address.length() == 2)
                .isPresent()) {
            findings.used(Names.SHORT_ADDRESS);
        }
        if (message.is(Command.LINK_REQUEST) && !asksOnDemand) {
            findings.used(Names.SENDS_LINK_REQUESTS);
        }
        if (network.numbering().asksForParameters(message)) {
            findings.used(Names.SENDS_PARAMETER_REQUESTS);
        }
        if (datagram.isMulticast()) {
            multicast(message, findings);
        } else {
            unicast(datagram, findings);
        }
    }

    private void multicast(Message message, Findings findings) {
        if (message.is(Command.UPDATE)) {
            findings.used(Names.SENDS_UPDATES);
        }
        if (message.has(Tlv.LINK_QUALITY) && ++unpromptedLists >= LISTS_THAT_SHOW_A_PERIOD) {
            findings.used(Names.ADVERTISEMENTS);
        }
    }

    private void unicast(Datagram datagram, Findings findings) {
        Message message = datagram.message();
        if (message.is(Command.LINK_REQUEST) || message.is(Command.LINK_ACCEPT_AND_REQUEST)) {
            Datagram earlier = unanswered;
            if (earlier != null && repeats(datagram, earlier)) {
                findings.used(Names.RETRANSMISSION);
            }
            unanswered = datagram;
        }
        Datagram prompt = lastReceived;
        if (prompt != null && prompt.source().equals(datagram.destination())) {
            answer(message, prompt, findings);
        }
    }

    private static boolean repeats(Datagram request, Datagram earlier) {
        return request.destination().equals(earlier.destination())
                && request.message().command() == earlier.message().command()
                && request.message().find(Tlv.RESPONSE).equals(earlier.message().find(Tlv.RESPONSE));
    }

    private void answer(Message answer, Datagram prompt, Findings findings) {
        if (answer.is(Command.UPDATE) && network.numbering().asksForParameters(prompt.message())) {
            findings.used(Names.PARAMETER_REQUESTS);
        }
        if (answer.is(Command.ADVERTISEMENT)
                && answer.has(Tlv.LINK_QUALITY)
                && prompt.message().has(Tlv.LINK_QUALITY)) {
            findings.used(Names.UNICAST_LINK_QUALITY);
        }
        if (answer.is(Command.LINK_REJECT) && prompt.message().is(Command.LINK_REQUEST)) {
            findings.used(Names.REJECTS_WHEN_FULL);
        }
        Optional<Bytes> response = answer.find(Tlv.RESPONSE);
        if (response.isEmpty() || !response.equals(prompt.message().find(Tlv.CHALLENGE))) {
            return;
        }
        if (prompt.destination().equals(Ipv6Address.ALL_ROUTERS)) {
            findings.used(Names.ROUTER);
        }
        if (answer.is(Command.LINK_ACCEPT_AND_REQUEST)) {
            findings.used(Names.CHALLENGE_BACK);
        }
    }
}
