/** Draws the moves of random walks. Each move is the text of a step. */
@NullMarked
package dev.meshcert.umesh.walk;

import org.jspecify.annotations.NullMarked;
