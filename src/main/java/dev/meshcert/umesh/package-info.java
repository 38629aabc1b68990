/** uMesh: layer 2, its seven modes, and uORP routing. */
@NullMarked
package dev.meshcert.umesh;

import org.jspecify.annotations.NullMarked;
