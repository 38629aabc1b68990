/** The executable model of the specification: what a device may believe, and what it then may and must do. */
@NullMarked
package dev.meshcert.umesh.model;

import org.jspecify.annotations.NullMarked;
