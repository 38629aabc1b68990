package dev.meshcert.capture.decode;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.capture.file.CapturedPacket;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Passes each 802.15.4 frame to the {@link FcsDetector} of the sniffer that heard it. */
final class FcsDetectorPerSniffer {
    private static final int MAX_SNIFFERS = 64;

    /** Longer than any PHY of 802.15.4 allows, with room for a trailer. */
    private static final int LONGEST_FRAME = 2100;

    private record Sniffer(int captureInterface, Trailer declared, long id) {}

    private final RadioLayer radio;
    private final DecodeOptions options;
    private final Map<List<Object>, FcsDetector> detectors = new LinkedHashMap<>(16, 0.75f, true);
    private Sniffer latest = new Sniffer(-1, Trailer.NONE, 0);
    private @Nullable FcsDetector ofLatest;

    FcsDetectorPerSniffer(RadioLayer radio, DecodeOptions options) {
        this.radio = radio;
        this.options = options;
    }

    /** The frame is the rest of its packet. */
    void read(ByteReader in, Trailer declared, PacketInProgress decoding) throws MalformedException {
        read(new RadioFrame(in.rest(), RadioFrame.NO_SLOT, decoding), declared, 0);
    }

    /** The id tells apart the sniffers that report to one interface. */
    void read(RadioFrame frame, Trailer declared, long id) throws MalformedException {
        CapturedPacket packet = frame.decoding().packet();
        if (packet.missing() > declared.size || frame.bytes().length() > LONGEST_FRAME) {
            throw new MalformedException("the frame is cut short, or too long");
        }
        if (packet.missing() > 0) {
            // Some sniffers count the FCS in the frame's length without storing it.
            radio.read(frame, declared.size - (int) packet.missing(), false);
        } else if (!packet.origin().description().isEmpty()) {
            // meshcert records only what it has received whole.
            radio.read(frame, declared.size, true);
        } else {
            detector(packet.origin().id(), declared, id).add(frame);
        }
    }

    private FcsDetector detector(int captureInterface, Trailer declared, long id) {
        FcsDetector detector = ofLatest;
        if (detector == null
                || latest.captureInterface() != captureInterface
                || latest.declared() != declared
                || latest.id() != id) {
            latest = new Sniffer(captureInterface, declared, id);
            // A record's own hash code is slow to start.
            List<Object> key = List.of(captureInterface, declared, id);
            if (detectors.size() == MAX_SNIFFERS && !detectors.containsKey(key)) {
                Iterator<FcsDetector> quietestFirst = detectors.values().iterator();
                quietestFirst.next().flush();
                quietestFirst.remove();
            }
            detector = detectors.computeIfAbsent(key, unused -> new FcsDetector(declared, radio, options));
            ofLatest = detector;
        }
        return detector;
    }

    void flush() {
        detectors.values().forEach(FcsDetector::flush);
    }

    List<String> notices() {
        return detectors.values().stream()
                .flatMap(detector -> detector.notice().stream())
                .distinct()
                .toList();
    }
}
