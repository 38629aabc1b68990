/** Step 2 of a check: from packets to UDP datagrams, with an account of every frame. */
@NullMarked
package dev.meshcert.capture.decode;

import org.jspecify.annotations.NullMarked;
