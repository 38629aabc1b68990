/** Changes a sound stack from outside, to make seeded faults and lawful variants of any protocol. */
@NullMarked
package dev.meshcert.tamper;

import org.jspecify.annotations.NullMarked;
