/** An open device: keeping it open, probing it, and what it has shown of itself. */
@NullMarked
package dev.meshcert.connection;

import org.jspecify.annotations.NullMarked;
