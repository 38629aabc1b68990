/** The parts of lawful variants that are too long to stand in their list. */
@NullMarked
package dev.meshcert.amp.faults.lawful;

import org.jspecify.annotations.NullMarked;
