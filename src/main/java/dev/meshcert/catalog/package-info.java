/** The requirements, as the feature files state them. */
@NullMarked
package dev.meshcert.catalog;

import org.jspecify.annotations.NullMarked;
