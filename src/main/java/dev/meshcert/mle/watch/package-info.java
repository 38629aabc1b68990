/** The rules that hold for every MLE frame, and how frames read in a trace. */
@NullMarked
package dev.meshcert.mle.watch;

import org.jspecify.annotations.NullMarked;
