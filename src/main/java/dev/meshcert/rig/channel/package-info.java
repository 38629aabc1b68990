/** Lines of the agent protocol over a process's streams, UDP and a serial port. */
@NullMarked
package dev.meshcert.rig.channel;

import org.jspecify.annotations.NullMarked;
