/** The suite as JUnit 5 tests. {@link dev.meshcert.junit.Conformance} is the whole API. */
@NullMarked
package dev.meshcert.junit;

import org.jspecify.annotations.NullMarked;
