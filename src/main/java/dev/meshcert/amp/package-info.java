/** The AMP Mesh Protocol. */
@NullMarked
package dev.meshcert.amp;

import org.jspecify.annotations.NullMarked;
