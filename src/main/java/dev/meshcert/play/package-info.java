/** What walks and the fuzzer share: playing moves on a reset device, repeating them and shrinking them. */
@NullMarked
package dev.meshcert.play;

import org.jspecify.annotations.NullMarked;
