/** The step definitions of features/umesh, and the neighbours that they play. */
@NullMarked
package dev.meshcert.umesh.steps;

import org.jspecify.annotations.NullMarked;
