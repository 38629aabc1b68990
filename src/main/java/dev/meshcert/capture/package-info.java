/** Writes the frames of a run as a capture, and judges captures by the every-frame rules. */
@NullMarked
package dev.meshcert.capture;

import org.jspecify.annotations.NullMarked;
