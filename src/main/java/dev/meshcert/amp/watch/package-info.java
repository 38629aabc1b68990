/** The AMP rules that hold for every frame, and how traces show its messages. */
@NullMarked
package dev.meshcert.amp.watch;

import org.jspecify.annotations.NullMarked;
