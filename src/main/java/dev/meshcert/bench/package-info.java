/** What step definitions work with: one device, its time and its trace, for one scenario. */
@NullMarked
package dev.meshcert.bench;

import org.jspecify.annotations.NullMarked;
