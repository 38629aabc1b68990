/** The ways to reach a device, and what is declared about it. */
@NullMarked
package dev.meshcert.rig;

import org.jspecify.annotations.NullMarked;
