/** What interop steps work with: the nodes of one scenario, their links and their history. */
@NullMarked
package dev.meshcert.interop.mesh;

import org.jspecify.annotations.NullMarked;
