/** The phrases of AMP's features. The suite plays the device's neighbours, and sees only its frames. */
@NullMarked
package dev.meshcert.amp.steps;

import org.jspecify.annotations.NullMarked;
