package dev.meshcert.results;

/** One of several parts of a run. The index counts from 1. */
public record Shard(int index, int count) {
    @Override
    public String toString() {
        return "shard " + index + " of " + count;
    }
}
