package dev.meshcert.report;

import java.io.IOException;
import java.io.OutputStream;

/** What goes into one file. */
@FunctionalInterface
public interface FileContent {
    /** The stream is buffered, and the caller closes it. */
    void writeTo(OutputStream out) throws IOException;
}
