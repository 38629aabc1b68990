/** The steps that every protocol has. */
@NullMarked
package dev.meshcert.walk.steps;

import org.jspecify.annotations.NullMarked;
