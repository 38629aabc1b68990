/** The one interface through which the rest of the suite reaches a protocol. */
@NullMarked
package dev.meshcert.protocol;

import org.jspecify.annotations.NullMarked;
