package dev.meshcert.catalog;

/**
 * A feature file's text.
 *
 * @param name its path, as results and errors show it
 */
public record FeatureFile(String name, String text) {}
