/** Rig files, which docs/rigs.md specifies. No error here repeats a value, since that may be a secret. */
@NullMarked
package dev.meshcert.rig.file;

import org.jspecify.annotations.NullMarked;
