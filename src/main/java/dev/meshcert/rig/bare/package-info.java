/** Unchanged firmware on its own transport: frames only, in real time. */
@NullMarked
package dev.meshcert.rig.bare;

import org.jspecify.annotations.NullMarked;
