/** OpenThread's radio co-processors, by Spinel. */
@NullMarked
package dev.meshcert.rig.radio.spinel;

import org.jspecify.annotations.NullMarked;
