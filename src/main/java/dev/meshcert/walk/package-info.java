/** Random walks: drawing moves, playing them as steps, and showing a breach as a scenario. */
@NullMarked
package dev.meshcert.walk;

import org.jspecify.annotations.NullMarked;
