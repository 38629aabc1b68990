/** Golden vector files, and checking codecs against them. */
@NullMarked
package dev.meshcert.vectors;

import org.jspecify.annotations.NullMarked;
