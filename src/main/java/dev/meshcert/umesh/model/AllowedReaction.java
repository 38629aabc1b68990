package dev.meshcert.umesh.model;

/**
 * What the specification says about acting on one stimulus.
 *
 * @param reason what it is about the stimulus, as a clause that follows "which"
 */
record AllowedReaction(Kind kind, String requirement, String reason) {
    enum Kind {
        OWED,
        FREE,
        FORBIDDEN
    }

    static final AllowedReaction FREE = new AllowedReaction(Kind.FREE, "", "");

    static AllowedReaction owed(String requirement, String reason) {
        return new AllowedReaction(Kind.OWED, requirement, reason);
    }

    static AllowedReaction forbidden(String requirement, String reason) {
        return new AllowedReaction(Kind.FORBIDDEN, requirement, reason);
    }

    boolean isOwed() {
        return kind == Kind.OWED;
    }

    boolean isForbidden() {
        return kind == Kind.FORBIDDEN;
    }

    /** Every conformant device acts on it. */
    boolean isCertain() {
        return isOwed() && !RuleIds.ADVISORY.contains(requirement);
    }

    /** Some conformant device acts on it. */
    boolean isPossible() {
        return !isForbidden() || RuleIds.ADVISORY.contains(requirement);
    }

    /** The same duty or ban under another requirement. What is free or advisory stays so. */
    AllowedReaction under(String other) {
        return kind == Kind.FREE || RuleIds.ADVISORY.contains(requirement)
                ? this
                : new AllowedReaction(kind, other, reason);
    }

    /** For a duty of uORP that rests on layer 2's: a message that came under a grace is most likely lost to that. */
    AllowedReaction after(AllowedReaction admission) {
        return isOwed() && admission.reason.equals(IdentityRules.IN_GRACE.reason) ? under(admission.requirement) : this;
    }

    /** Lifts a duty, but no ban. */
    AllowedReaction excusedIf(boolean excuse) {
        return excuse && isOwed() ? FREE : this;
    }

    /** For a stimulus that has to pass this check and another. */
    AllowedReaction and(AllowedReaction other) {
        return other.obstacle() > obstacle() ? other : this;
    }

    private int obstacle() {
        return switch (kind) {
            case OWED -> isCertain() ? 0 : 1;
            case FREE -> 2;
            case FORBIDDEN -> isPossible() ? 3 : 4;
        };
    }

    /** For a device that is in the state behind this ruling, or in the one behind another. */
    AllowedReaction or(AllowedReaction other) {
        if (kind != other.kind) {
            return FREE;
        }
        return RuleIds.ADVISORY.contains(other.requirement) ? other : this;
    }
}
