/** uMesh's steps for mixed meshes. */
@NullMarked
package dev.meshcert.umesh.interop;

import org.jspecify.annotations.NullMarked;
