/** Lets a Cucumber that someone else starts, such as an IDE, run the features. This package is their glue. */
@NullMarked
package dev.meshcert.cucumber;

import org.jspecify.annotations.NullMarked;
