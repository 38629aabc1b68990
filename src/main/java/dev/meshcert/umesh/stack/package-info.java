/** The reference uMesh node: layer 2 and uORP, as a state machine without I/O. */
@NullMarked
package dev.meshcert.umesh.stack;

import org.jspecify.annotations.NullMarked;
