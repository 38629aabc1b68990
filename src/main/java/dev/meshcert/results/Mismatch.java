package dev.meshcert.results;

/** What the device should have done, and what it did. */
public record Mismatch(String expected, String got) {
    @Override
    public String toString() {
        return "expected " + expected + "; got " + got;
    }
}
