/** AMP nodes with one seeded defect each, and unusual ones that are lawful. */
@NullMarked
package dev.meshcert.amp.faults;

import org.jspecify.annotations.NullMarked;
