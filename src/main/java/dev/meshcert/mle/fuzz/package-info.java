/** The messages that the fuzzer starts from. */
@NullMarked
package dev.meshcert.mle.fuzz;

import org.jspecify.annotations.NullMarked;
