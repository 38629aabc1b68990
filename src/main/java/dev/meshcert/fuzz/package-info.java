/** Fuzzes codecs and devices, shrinks what it finds, and replays it. */
@NullMarked
package dev.meshcert.fuzz;

import org.jspecify.annotations.NullMarked;
