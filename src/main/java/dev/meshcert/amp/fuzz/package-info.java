/** The messages that the fuzzer starts from. */
@NullMarked
package dev.meshcert.amp.fuzz;

import org.jspecify.annotations.NullMarked;
