/** IEEE 802.15.4 frames and 6LoWPAN, in both directions. */
@NullMarked
package dev.meshcert.lowpan;

import org.jspecify.annotations.NullMarked;
