package dev.meshcert.catalog;

/**
 * One scenario, or one row of an outline's examples.
 *
 * @param line where it, or its row, stands in the file
 */
public record Scenario(String name, FeatureFile file, int line, Conditions conditions) {
    public String location() {
        return file.name() + ":" + line;
    }
}
