/** The devices of the variants that need a class of their own. */
@NullMarked
package dev.meshcert.umesh.faults.lawful;

import org.jspecify.annotations.NullMarked;
