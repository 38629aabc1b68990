/** The messages that the fuzzer starts from. */
@NullMarked
package dev.meshcert.umesh.fuzz;

import org.jspecify.annotations.NullMarked;
