/** Turns results into files and terminal text. It reads results only. */
@NullMarked
package dev.meshcert.report;

import org.jspecify.annotations.NullMarked;
