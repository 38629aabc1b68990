/** What the step definitions of all protocols share. */
@NullMarked
package dev.meshcert.steps;

import org.jspecify.annotations.NullMarked;
