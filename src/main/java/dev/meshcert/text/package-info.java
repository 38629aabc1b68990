/** Text from and for people: reading their files, and showing what a device says without harm. */
@NullMarked
package dev.meshcert.text;

import org.jspecify.annotations.NullMarked;
