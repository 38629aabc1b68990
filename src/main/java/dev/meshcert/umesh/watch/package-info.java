/** The rules that hold for every uMesh packet, and the way traces show one. */
@NullMarked
package dev.meshcert.umesh.watch;

import org.jspecify.annotations.NullMarked;
