/** What an MLE device and the suite agree on: names, declarations and datagrams. */
@NullMarked
package dev.meshcert.mle.contract;

import org.jspecify.annotations.NullMarked;
