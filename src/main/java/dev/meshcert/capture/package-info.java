/**
 * Captures. A check goes through {@code file}, {@code decode}, {@code select} and {@code judge}, in that order;
 * {@code write} records a run.
 */
@NullMarked
package dev.meshcert.capture;

import org.jspecify.annotations.NullMarked;
