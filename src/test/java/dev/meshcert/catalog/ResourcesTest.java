package dev.meshcert.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ResourcesTest {
    // Tests find the suite's own classes in folders, so a library stands in for the shipped jar.
    @Test
    void classesAreListedInAJarToo() {
        assertThat(Resources.list("io/cucumber/java/en", ".class")).contains("io/cucumber/java/en/Given.class");
    }
}
