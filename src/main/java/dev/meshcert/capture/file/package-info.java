/** The pcap and pcapng containers. */
@NullMarked
package dev.meshcert.capture.file;

import org.jspecify.annotations.NullMarked;
