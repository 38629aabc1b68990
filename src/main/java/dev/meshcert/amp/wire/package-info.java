/** AMP's addresses, pools and messages, and their bytes. */
@NullMarked
package dev.meshcert.amp.wire;

import org.jspecify.annotations.NullMarked;
