package dev.meshcert.capture.decode;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.lowpan.Fcs;
import dev.meshcert.lowpan.Reassembly;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Works out how one sniffer's frames end, whatever the capture declares. A right FCS shows itself. Frames without one
 * are held back: they are damaged if others have one, and otherwise a MIC or a UDP checksum shows where they end.
 */
final class FcsDetector {
    private static final int MAX_HELD = 16;

    /** Damage seldom leaves a checksum right, so this many in a run of wrong FCSs show that they were replaced. */
    private static final int CONVINCING = 3;

    /** So many sound frames are enough to tell TI's status from a link quality. */
    private static final int SAMPLE = 64;

    private static final int STATUS_OK = 0x80;

    private final Trailer declared;
    private final RadioLayer radio;
    private final DecodeOptions options;
    private final List<RadioFrame> held = new ArrayList<>();

    /** Null until something shows it. */
    private @Nullable Trailer found;

    private boolean previousHadFcs;
    private int soundWithStatusOk;
    private int soundWithout;

    FcsDetector(Trailer declared, RadioLayer radio, DecodeOptions options) {
        this.declared = declared;
        this.radio = radio;
        this.options = options;
        soundWithStatusOk = declared == Trailer.TI_STATUS ? CONVINCING + 1 : 0;
    }

    void add(RadioFrame frame) {
        int fcsSize = found == Trailer.NONE && declared == Trailer.NONE ? 0 : Fcs.sizeIn(frame.bytes());
        if (fcsSize > 0) {
            // One frame in 65,536 ends in a right FCS by chance.
            if (found == null || found.isFcs() || previousHadFcs) {
                found = fcsSize == 2 ? Trailer.FCS_16 : Trailer.FCS_32;
            }
            release();
            radio.read(frame, fcsSize, true);
        } else if (found != null && !found.isFcs() && (found.size != 2 || soundWithStatusOk + soundWithout >= SAMPLE)) {
            pass(frame, found);
        } else {
            held.add(frame);
            if (held.size() == MAX_HELD) {
                flush();
            }
        }
        previousHadFcs = fcsSize > 0;
    }

    void flush() {
        boolean hasFcs = found != null && found.isFcs();
        if (!held.isEmpty() && (!hasFcs || held.size() == MAX_HELD)) {
            tryEachSize(hasFcs ? CONVINCING : 1);
        }
        release();
    }

    /** A length field hides what follows a packet, so of sizes that do equally well the largest is right. */
    private void tryEachSize(int needed) {
        List<RadioFrame> best = List.of();
        for (Trailer trailer : List.of(Trailer.NONE, Trailer.OTHER_16, Trailer.OTHER_32)) {
            List<RadioFrame> sound = soundFrames(trailer.size);
            if (sound.size() >= Math.max(needed, best.size())) {
                best = sound;
                found = trailer;
            }
        }
        long ok = best.stream().filter(FcsDetector::hasStatusOk).count();
        soundWithStatusOk += (int) ok;
        soundWithout += best.size() - (int) ok;
        if (found == Trailer.OTHER_16 && soundWithStatusOk >= Math.max(CONVINCING, 4 * soundWithout)) {
            found = Trailer.TI_STATUS;
        }
    }

    /** Those in which a MIC or a checksum holds. They go through layers of their own, and leave no trace. */
    private List<RadioFrame> soundFrames(int trailerSize) {
        FrameLedger ledger = new FrameLedger();
        Reassembly fragments = new Reassembly(ledger);
        IpLayer ip = new IpLayer(fragments, null);
        LinkSecurity security = new LinkSecurity(options);
        RadioLayer trial = new RadioLayer(security, new SixLowpanLayer(options.contexts(), fragments, ip), ip);
        List<RadioFrame> sound = new ArrayList<>();
        for (RadioFrame frame : held) {
            List<PacketContent> carried = new ArrayList<>();
            PacketInProgress decoding =
                    new PacketInProgress(frame.decoding().packet(), ledger, (packet, inside) -> carried.add(inside));
            long openedBefore = security.opened();
            trial.read(new RadioFrame(frame.bytes(), frame.slot(), decoding), trailerSize, false);
            if (security.opened() > openedBefore || carried.stream().anyMatch(this::isSound)) {
                sound.add(frame);
            }
        }
        return sound;
    }

    private boolean isSound(PacketContent carried) {
        return carried instanceof Datagram datagram
                && (datagram.checksumHolds() || options.authentic().test(datagram));
    }

    private void release() {
        Trailer assumed = declared == Trailer.FCS_16
                ? Trailer.OTHER_16
                : declared == Trailer.FCS_32 ? Trailer.OTHER_32 : declared;
        for (RadioFrame frame : held) {
            pass(frame, found == null ? assumed : found);
        }
        held.clear();
    }

    /** A frame without a right FCS. Beside right ones, zeros are where a radio has yet to fill in its own. */
    private void pass(RadioFrame frame, Trailer trailer) {
        Bytes bytes = frame.bytes();
        boolean damaged = trailer.isFcs()
                ? !bytes.from(Math.max(0, bytes.length() - trailer.size)).equals(Bytes.zeros(trailer.size))
                : trailer == Trailer.TI_STATUS && !hasStatusOk(frame);
        if (damaged) {
            frame.decoding().leaveOut(OmissionCause.BAD_FCS);
        } else {
            radio.read(frame, trailer.size, trailer == Trailer.TI_STATUS);
        }
    }

    private static boolean hasStatusOk(RadioFrame frame) {
        Bytes bytes = frame.bytes();
        return !bytes.isEmpty() && (bytes.at(bytes.length() - 1) & STATUS_OK) != 0;
    }

    Optional<String> notice() {
        return found == null || found == declared
                ? Optional.empty()
                : Optional.of("the 802.15.4 frames are declared to " + declared.phrase + ", but they " + found.phrase);
    }
}
