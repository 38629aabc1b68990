/** Mesh Link Establishment, draft-kelsey-intarea-mesh-link-establishment-04. */
@NullMarked
package dev.meshcert.mle;

import org.jspecify.annotations.NullMarked;
