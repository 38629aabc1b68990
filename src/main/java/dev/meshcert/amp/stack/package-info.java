/** The reference AMP node. Comments cite sections of draft-schulte-amp-mesh-protocol-00. */
@NullMarked
package dev.meshcert.amp.stack;

import org.jspecify.annotations.NullMarked;
