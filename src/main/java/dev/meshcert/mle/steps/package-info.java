/** The steps of the MLE features, which play the device's neighbours. */
@NullMarked
package dev.meshcert.mle.steps;

import org.jspecify.annotations.NullMarked;
