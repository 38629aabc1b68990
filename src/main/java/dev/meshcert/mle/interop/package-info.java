/** MLE's steps for mixed meshes. */
@NullMarked
package dev.meshcert.mle.interop;

import org.jspecify.annotations.NullMarked;
