/** Step 1 of a check: the packets in a file or a pipe. */
@NullMarked
package dev.meshcert.capture.file;

import org.jspecify.annotations.NullMarked;
