/** Mixed meshes: every pair of devices in each role, with reference nodes around them. */
@NullMarked
package dev.meshcert.interop;

import org.jspecify.annotations.NullMarked;
