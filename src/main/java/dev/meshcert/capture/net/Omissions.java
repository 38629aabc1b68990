package dev.meshcert.capture.net;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** All that was left out of a verdict, so that the report can say so. */
public final class Omissions {
    private final Map<Omission, FrameNumbers> frames = new EnumMap<>(Omission.class);

    public void add(Omission omission, long frame) {
        frames.computeIfAbsent(omission, unused -> new FrameNumbers()).add(frame);
    }

    public FrameNumbers of(Omission omission) {
        return frames.getOrDefault(omission, new FrameNumbers());
    }

    public List<String> notices() {
        return frames.entrySet().stream()
                .map(entry -> entry.getValue() + ": " + entry.getKey().phrase())
                .toList();
    }
}
