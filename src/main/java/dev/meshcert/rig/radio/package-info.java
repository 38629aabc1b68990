/** Rigs that speak whole 802.15.4 frames, and hand UDP datagrams to the steps. */
@NullMarked
package dev.meshcert.rig.radio;

import org.jspecify.annotations.NullMarked;
