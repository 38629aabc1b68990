package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Overheard.Clarity;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Watcher;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.List;
import java.util.Optional;

/** Reads uMesh in a capture. What is malformed may have been damaged on the air, so it only raises a doubt. */
public final class UmeshEavesdropper implements Eavesdropper {
    private static final List<String> ROUTING_SECTIONS =
            List.of("UMESH-RREQ-", "UMESH-RREP-", "UMESH-RERR-", "UMESH-ERRTYPE-");

    private final Profile profile;
    private final Dissector dissector;

    public UmeshEavesdropper(Profile profile) {
        this.profile = profile;
        this.dissector = new Dissector(profile, true);
    }

    @Override
    public Overheard read(Frame frame) {
        Dissection dissection = dissector.dissect(frame.data());
        SealedPacket sealed = dissection.sealed();
        boolean keyed = sealed != null && sealed.header().mode().keyed();
        String doubt = FormatRules.suspectedIn(dissection);
        if (sealed == null || dissection.packet() == null) {
            return Overheard.withoutKey(keyed ? Clarity.HEADER_ONLY : Clarity.MALFORMED)
                    .doubting(doubt);
        }
        Bytes key = keyed ? dissector.networkKeyOf(sealed).orElseThrow().secret() : Bytes.EMPTY;
        return new Overheard(Clarity.DECODED, key, keyed, doubt, sealed.header().mode());
    }

    /** Without a CRC or a tag to check, little but the Length byte has to fit. */
    @Override
    public boolean mayBeChance(Overheard heard) {
        return heard.clarity() == Clarity.HEADER_ONLY || Mode.PLAIN.equals(heard.reading());
    }

    @Override
    public Optional<String> valueBehind(String requirement) {
        return ROUTING_SECTIONS.stream().anyMatch(requirement::startsWith)
                ? Optional.of(Terms.L3_UORP)
                : Optional.empty();
    }

    @Override
    public Watcher watcher() {
        return new FormatRules(profile);
    }
}
