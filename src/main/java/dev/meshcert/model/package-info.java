/** What the protocols' models share. */
@NullMarked
package dev.meshcert.model;

import org.jspecify.annotations.NullMarked;
