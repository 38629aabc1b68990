/** Step 3 of a check: which datagrams are the protocol's messages, whose they are, and which are copies. */
@NullMarked
package dev.meshcert.capture.select;

import org.jspecify.annotations.NullMarked;
