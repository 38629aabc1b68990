package dev.meshcert.device;

import dev.meshcert.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/** One protocol message on a numbered link. A broadcast medium is link 0. */
public record Frame(int link, Bytes data, @Nullable Envelope envelope) {
    public Frame(int link, Bytes data) {
        this(link, data, null);
    }

    public Frame withData(Bytes replacement) {
        return new Frame(link, replacement, envelope);
    }

    public Frame withLink(int replacement) {
        return new Frame(replacement, data, envelope);
    }

    public Frame withEnvelope(Envelope replacement) {
        return new Frame(link, data, replacement);
    }
}
