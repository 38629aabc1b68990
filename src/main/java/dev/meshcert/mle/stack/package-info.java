/** The reference MLE node, one class for each mechanism. */
@NullMarked
package dev.meshcert.mle.stack;

import org.jspecify.annotations.NullMarked;
