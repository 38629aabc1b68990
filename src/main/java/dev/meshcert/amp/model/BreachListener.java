package dev.meshcert.amp.model;

import dev.meshcert.protocol.Findings;

/** Passes findings on, and tells of each breach. */
record BreachListener(Findings findings, Runnable onBreach) implements Findings {
    @Override
    public void held(String requirement) {
        findings.held(requirement);
    }

    @Override
    public void broken(String requirement, String expected, String got) {
        findings.broken(requirement, expected, got);
        onBreach.run();
    }

    @Override
    public void used(String capability) {
        findings.used(capability);
    }
}
