/** The Device port, through which every device is a black box, and the host for simulated stacks. */
@NullMarked
package dev.meshcert.device;

import org.jspecify.annotations.NullMarked;
