/** AMP's steps for mixed meshes. */
@NullMarked
package dev.meshcert.amp.interop;

import org.jspecify.annotations.NullMarked;
