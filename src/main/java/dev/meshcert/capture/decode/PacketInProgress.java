package dev.meshcert.capture.decode;

import dev.meshcert.bytes.MalformedException;
import dev.meshcert.capture.file.CapturedPacket;
import java.util.function.BiConsumer;

/** One packet on its way through the layers. Each layer passes it on, ends it here in one way, or throws. */
final class PacketInProgress {
    private static final int MAX_LAYERS = 16;

    private final CapturedPacket packet;
    private final FrameLedger ledger;
    private final BiConsumer<CapturedPacket, PacketContent> receiver;
    private int layers;

    PacketInProgress(CapturedPacket packet, FrameLedger ledger, BiConsumer<CapturedPacket, PacketContent> receiver) {
        this.packet = packet;
        this.ledger = ledger;
        this.receiver = receiver;
    }

    CapturedPacket packet() {
        return packet;
    }

    /** Every layer that can hold itself calls this. */
    void descend() throws MalformedException {
        if (++layers > MAX_LAYERS) {
            throw new MalformedException("headers nest too deep");
        }
    }

    void deliver(PacketContent carried) {
        receiver.accept(packet, carried);
    }

    void otherTraffic() {
        ledger.other(packet.number());
    }

    void leaveOut(OmissionCause cause) {
        ledger.leaveOut(cause, packet.number());
    }

    /** Ends a packet on which a layer has thrown. */
    void malformed() {
        leaveOut(packet.missing() > 0 ? OmissionCause.SNAPPED : OmissionCause.BAD_CARRIER);
    }
}
