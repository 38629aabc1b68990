/** The links and the common clock between many devices. It knows no protocol and judges nothing. */
@NullMarked
package dev.meshcert.interop.medium;

import org.jspecify.annotations.NullMarked;
