package dev.meshcert.capture.write;

import dev.meshcert.bench.Moment;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.TraceEntry;
import dev.meshcert.rig.radio.AirFrame;
import dev.meshcert.rig.radio.FrameLog;
import dev.meshcert.run.RunListener;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Records the frames of a run, for its report folder. */
public final class RunCapture implements RunListener {
    public static final String FILE_NAME = "capture.pcapng";

    /** Only a device that floods the rig gets this far. Later scenarios are then left out. */
    private static final int MAX_BYTES = 32 << 20;

    /** A frame is logged a moment before the datagram in it is. */
    private static final int STAMP_SLACK_MILLIS = 5;

    private record Connected(Protocol protocol, Profile profile) {}

    private final ByteArrayOutputStream content = new ByteArrayOutputStream();
    private final WiresharkFolder wireshark = new WiresharkFolder();
    private final CaptureWriter writer;
    private @Nullable Connected device;
    private FrameLog.@Nullable Traffic traffic;

    public RunCapture() {
        try {
            writer = new CaptureWriter(content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void connected(Protocol protocol, Profile profile) {
        device = new Connected(protocol, profile);
    }

    @Override
    public void aired(FrameLog.Traffic frames) {
        traffic = frames;
    }

    @Override
    public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
        if (device == null || content.size() > MAX_BYTES) {
            return;
        }
        try {
            int start = 0;
            int resets = 0;
            for (int end = 1; end <= history.size(); end++) {
                if (end == history.size() || isReset(history.get(end))) {
                    resets += isReset(history.get(start)) ? 1 : 0;
                    write(device, rule.id() + " " + scenario.name(), history.subList(start, end), resets);
                    start = end;
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        traffic = null;
    }

    /** The capture and Wireshark's configuration, by their names in the report folder. */
    public Map<String, byte[]> files() {
        Map<String, byte[]> files = new LinkedHashMap<>(wireshark.files());
        files.put(FILE_NAME, content.toByteArray());
        return files;
    }

    private static boolean isReset(Moment moment) {
        return moment instanceof Moment.Applied applied && applied.input() instanceof Input.Reset;
    }

    private void write(Connected connected, String title, List<Moment> moments, int resets) throws IOException {
        Profile profile = connected.profile();
        List<Bytes> keys = new ArrayList<>(generatedKeys(moments, profile));
        keys.addAll(traffic == null ? List.of() : traffic.keys());
        Episode episode = new Episode(connected.protocol().name(), profile.claims(), keys);
        wireshark.add(connected.protocol(), episode);
        CaptureWriter.Recording recording = writer.begin(title, episode);
        long origin = moments.get(0).time();
        if (traffic != null) {
            long began = startOf(moments);
            for (AirFrame frame : traffic.frames()) {
                if (frame.resets() == resets && frame.time() >= began) {
                    recording.aired(frame.time() - origin, frame.fromSuite(), frame.bytes());
                }
            }
            return;
        }
        for (Moment moment : moments) {
            if (moment instanceof Moment.Injected injected) {
                recording.injected(moment.time() - origin, injected.peer(), TraceEntry.DEVICE, injected.frame());
            } else if (moment instanceof Moment.Sent sent) {
                String link = "link " + sent.output().frame().link();
                recording.sent(
                        moment.time() - origin,
                        TraceEntry.DEVICE,
                        link,
                        sent.output().frame());
            }
        }
    }

    /** What a bare device sent before its reset command ran is from another life, with other counters. */
    private static long startOf(List<Moment> moments) {
        return moments.stream()
                .filter(moment -> moment instanceof Moment.Applied applied && applied.input() instanceof Input.Start)
                .mapToLong(start -> start.time() - STAMP_SLACK_MILLIS)
                .findFirst()
                .orElse(Long.MAX_VALUE);
    }

    /** Steps also pass a rig file's keys to the device, and those must stay out. */
    private static List<Bytes> generatedKeys(List<Moment> moments, Profile profile) {
        Set<Bytes> keys = new LinkedHashSet<>();
        for (Moment moment : moments) {
            if (moment instanceof Moment.Applied applied && applied.input() instanceof Input.Start start) {
                keys.addAll(keysIn(start.configuration()));
            } else if (moment instanceof Moment.Applied applied && applied.input() instanceof Input.Action action) {
                keys.addAll(keysIn(action.fields()));
            }
        }
        profile.keys().asMap().keySet().forEach(name -> keys.remove(profile.key(name)));
        return List.copyOf(keys);
    }

    private static List<Bytes> keysIn(Fields fields) {
        return fields.has(Episode.KEY) ? List.of(fields.bytes(Episode.KEY)) : List.of();
    }
}
