package dev.meshcert.protocol;

/**
 * A kind of random walk.
 *
 * @param name as the features spell it
 * @param generator built for each walk like a step class; its constructor may take the steps' objects and this record
 */
public record Walk(String name, Class<? extends MoveGenerator> generator) {}
