/** Runs the chosen scenarios on a rig, and judges them. */
@NullMarked
package dev.meshcert.run;

import org.jspecify.annotations.NullMarked;
