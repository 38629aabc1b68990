/** Turns what passed in a session into the trace that results store. */
@NullMarked
package dev.meshcert.trace;

import org.jspecify.annotations.NullMarked;
