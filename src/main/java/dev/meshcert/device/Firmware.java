package dev.meshcert.device;

import java.util.Set;

/** A simulated device's image: what it claims, and how its stack boots. */
public interface Firmware {
    /** The actions that its stack carries out. */
    Set<String> actions();

    Claims claims();

    /**
     * Builds the stack, which stays quiet until it is started.
     *
     * @throws BadFieldException when the configuration is wrong
     */
    Stack boot(Platform platform, Fields configuration);
}
