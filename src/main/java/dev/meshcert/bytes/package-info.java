/** Byte strings, and the readers and writers that every codec shares. */
@NullMarked
package dev.meshcert.bytes;

import org.jspecify.annotations.NullMarked;
