/** The executable model of the MLE draft, and how frames read in a trace. */
@NullMarked
package dev.meshcert.mle.model;

import org.jspecify.annotations.NullMarked;
