/** Runs scenarios through Cucumber on the JUnit Platform, and reports each step. It judges nothing. */
@NullMarked
package dev.meshcert.run.cucumber;

import org.jspecify.annotations.NullMarked;
