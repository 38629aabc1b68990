package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.model.RecentMap;
import dev.meshcert.protocol.Findings;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tells from single messages which optional features a device has. Other rules report those that they follow. */
final class CapabilityUse {
    /** One multicast list may be a correction, and another may tell of a change. */
    private static final int EQUAL_LISTS_THAT_SHOW_A_PERIOD = 3;

    /** Short addresses from here on mean that the device has none. */
    private static final long NO_SHORT_ADDRESS = 0xfffe;

    private final Declarations declared;
    private final boolean asksOnDemand;
    private final Map<Integer, Integer> unpromptedLists = new RecentMap<>(16);
    private @Nullable IncomingMessage lastReceived;

    /** A device that asks for links on demand has all their scenarios run, whatever it declares. */
    CapabilityUse(Declarations declared, boolean asksOnDemand) {
        this.declared = declared;
        this.asksOnDemand = asksOnDemand;
    }

    void prompted() {
        lastReceived = null;
        unpromptedLists.clear();
    }

    void received(IncomingMessage incoming) {
        lastReceived = incoming;
    }

    void sent(long time, Datagram datagram, Findings findings) {
        Message message = datagram.message();
        AuxHeader header = datagram.header();
        for (Tlv tlv : message.tlvs()) {
            if (tlv.isShortAddress() && tlv.number() < NO_SHORT_ADDRESS) {
                findings.used(Names.SHORT_ADDRESS);
            }
        }
        if (message.is(Command.LINK_REQUEST) && !asksOnDemand) {
            findings.used(Names.SENDS_LINK_REQUESTS);
        }
        if (declared.network.numbering().asksForParameters(message)) {
            findings.used(Names.SENDS_PARAMETER_REQUESTS);
        }
        if (header != null && header.micLength() > 0 && !declared.network.isAuthenticated()) {
            findings.contradicted(Names.SECURITY_LEVEL, "it sends messages with a MIC");
        }
        if (datagram.isMulticast() && !declared.has(Names.ADVERTISEMENTS)) {
            LinkQuality.in(message).ifPresent(list -> listed(list, findings));
        }
        IncomingMessage prompt = lastReceived;
        if (prompt != null
                && prompt.isLawful()
                && time - prompt.time() <= declared.answerWindow
                && prompt.datagram().source().equals(datagram.destination())) {
            answered(message, prompt, findings);
        }
    }

    private void listed(LinkQuality list, Findings findings) {
        int links = (int)
                list.entries().stream().filter(LinkQuality.Entry::incoming).count();
        if (unpromptedLists.merge(list.entries().size() << 8 | links, 1, Integer::sum)
                >= EQUAL_LISTS_THAT_SHOW_A_PERIOD) {
            findings.used(Names.ADVERTISEMENTS);
        }
    }

    private static void answered(Message answer, IncomingMessage prompt, Findings findings) {
        if (answer.is(Command.ADVERTISEMENT)
                && prompt.message().has(Tlv.LINK_QUALITY)
                && LinkQuality.in(answer)
                        .filter(list -> list.entries().size() == 1
                                && !list.entries().get(0).incoming())
                        .isPresent()) {
            findings.used(Names.UNICAST_LINK_QUALITY);
        }
        Optional<Bytes> response = answer.find(Tlv.RESPONSE);
        if (response.isEmpty() || !response.equals(prompt.message().find(Tlv.CHALLENGE))) {
            return;
        }
        if (prompt.datagram().destination().equals(Ipv6Address.ALL_ROUTERS)) {
            findings.used(Names.ROUTER);
        }
        // A device may challenge back only when it is in doubt, so only an ordinary first request shows the habit.
        if (answer.is(Command.LINK_ACCEPT_AND_REQUEST)
                && !prompt.datagram().isMulticast()
                && prompt.sender().grants <= 2
                && prompt.message().is(Command.LINK_REQUEST)) {
            findings.used(Names.CHALLENGE_BACK);
        }
    }
}
