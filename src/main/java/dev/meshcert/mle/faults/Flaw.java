package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.isForwarded;
import static dev.meshcert.mle.faults.MessageEdits.unverified;

import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Neighbour;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import java.util.Locale;
import java.util.Optional;

/** The reasons for which section 8 discards a message, by the word that the names of faults have for them. */
enum Flaw {
    FORWARDED("MLE-8-1"),
    UNSECURED("MLE-8-3"),
    STALE("MLE-8-5"),
    FORGED("MLE-8-d1");

    final String requirement;

    Flaw(String requirement) {
        this.requirement = requirement;
    }

    /** The message in a frame that the reference has discarded, if this was the reason. */
    Optional<Datagram> in(Frame discarded, MleTamper device) {
        AesCcmKey key = device.node().key();
        Optional<Datagram> authentic = Datagram.open(discarded, key);
        return authentic.or(() -> unverified(discarded, key)).filter(datagram -> switch (this) {
            case FORWARDED -> isForwarded(datagram);
            case UNSECURED -> datagram.header() == null;
            case STALE -> authentic.isPresent() && !isForwarded(datagram) && isStale(datagram, device);
            case FORGED -> authentic.isEmpty();
        });
    }

    private static boolean isStale(Datagram datagram, MleTamper device) {
        AuxHeader header = datagram.header();
        // An Update with other TLVs is discarded after its counter has been stored.
        boolean mixed =
                datagram.message().is(Command.UPDATE) && datagram.message().hasOtherThanParameters();
        return header != null
                && header.level() == device.node().network().securityLevel()
                && !mixed
                && device.neighbours()
                        .find(datagram.source())
                        .map(Neighbour::lastCounter)
                        .filter(last -> !header.counter().isAbove(last))
                        .isPresent();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
