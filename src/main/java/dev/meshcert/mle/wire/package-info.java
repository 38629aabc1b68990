/** MLE's messages and their security, as bytes. */
@NullMarked
package dev.meshcert.mle.wire;

import org.jspecify.annotations.NullMarked;
