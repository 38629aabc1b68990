/** The names that an AMP device and the suite share. */
@NullMarked
package dev.meshcert.amp.contract;

import org.jspecify.annotations.NullMarked;
