/** uMesh devices with one seeded defect each, and lawful ones that are unlike the reference. */
@NullMarked
package dev.meshcert.umesh.faults;

import org.jspecify.annotations.NullMarked;
