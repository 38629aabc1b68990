package dev.meshcert.protocol;

import dev.meshcert.device.Fields;

/**
 * A frame as a trace shows it.
 *
 * @param name the message's name in the draft, or what is wrong with it
 * @param headline the few fields that fit on one line of a failure
 * @param details every decoded field, for the report
 */
public record Description(String name, Fields headline, Fields details) {}
