package dev.meshcert.capture.file;

import org.jspecify.annotations.Nullable;

/** The packets of one file format, in order. */
interface PacketReader {
    /** Null after the last. */
    @Nullable
    CapturedPacket next() throws BrokenFileException;
}
