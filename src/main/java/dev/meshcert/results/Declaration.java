package dev.meshcert.results;

/** A vendor's answer to a requirement that no test can see. */
public record Declaration(boolean met, String note) {}
