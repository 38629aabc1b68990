package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.message;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.mle.wire.Tlv;
import java.util.Objects;

/** Section 5: a command type, and then TLVs. */
final class CommandFormatFaults {

    private CommandFormatFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-5-d1");
        faults.add("pads-advertisements", "ends its Advertisements with a byte of padding")
                .sealing(is(Command.ADVERTISEMENT), CommandFormatFaults::padded);

        faults.breaking("MLE-5-d2");
        faults.add("wants-fixed-tlv-order", "ignores a request that does not begin with a Source Address")
                .ignoring(is(Command.LINK_REQUEST)
                        .and(datagram -> datagram.message().tlvs().stream()
                                .limit(1)
                                .anyMatch(first -> first.type() != Tlv.SOURCE_ADDRESS)));

        faults.breaking("MLE-5-d3");
        faults.add("masks-command-type", "reads only the low 7 bits of a command type")
                .incoming(message(message -> new Message(message.command() & 0x7f, message.tlvs())));
    }

    private static Frame padded(Datagram datagram, AesCcmKey key) {
        Bytes body = datagram.message().encode().concat(Bytes.zeros(1));
        AuxHeader header = Objects.requireNonNull(datagram.header());
        Packet packet = Packet.Secured.seal(body, header, key, datagram.source(), datagram.destination());
        return new Frame(0, packet.encode(), datagram.envelope());
    }
}
