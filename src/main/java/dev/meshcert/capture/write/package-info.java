/** The capture that a run writes of its own frames. */
@NullMarked
package dev.meshcert.capture.write;

import org.jspecify.annotations.NullMarked;
