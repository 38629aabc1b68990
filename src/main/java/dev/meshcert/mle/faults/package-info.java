/** Seeded faults and lawful variants of the reference MLE node. */
@NullMarked
package dev.meshcert.mle.faults;

import org.jspecify.annotations.NullMarked;
