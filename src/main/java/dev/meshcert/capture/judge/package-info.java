/** Step 4 of a check: from messages to evidence and verdicts. */
@NullMarked
package dev.meshcert.capture.judge;

import org.jspecify.annotations.NullMarked;
