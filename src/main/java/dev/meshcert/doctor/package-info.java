/** Checks a rig before a run. */
@NullMarked
package dev.meshcert.doctor;

import org.jspecify.annotations.NullMarked;
