/** The variants, filed by the section of the draft that allows them. */
@NullMarked
package dev.meshcert.mle.faults.lawful;

import org.jspecify.annotations.NullMarked;
