/** The command line. */
@NullMarked
package dev.meshcert.cli;

import org.jspecify.annotations.NullMarked;
