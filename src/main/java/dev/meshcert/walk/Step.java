package dev.meshcert.walk;

/**
 * One move of a walk.
 *
 * @param opening whether it is a Given, without which the walk makes no sense
 */
public record Step(boolean opening, String text) {}
