/** The moves of AMP's random walks, each the text of a step. */
@NullMarked
package dev.meshcert.amp.walk;

import org.jspecify.annotations.NullMarked;
