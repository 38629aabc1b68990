/** The executable model of the AMP draft: what a device may believe, may do and owes, going by what crossed its port. */
@NullMarked
package dev.meshcert.amp.model;

import org.jspecify.annotations.NullMarked;
