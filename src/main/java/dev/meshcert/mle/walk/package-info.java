/** The moves of MLE's random walks, as the texts of steps. */
@NullMarked
package dev.meshcert.mle.walk;

import org.jspecify.annotations.NullMarked;
