/** The steps that every protocol's interop scenarios share: topology, link faults and time. */
@NullMarked
package dev.meshcert.interop.steps;

import org.jspecify.annotations.NullMarked;
