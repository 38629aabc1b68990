package dev.meshcert.run;

import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Selection;
import dev.meshcert.results.Shard;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.List;

/** Deals rules out to shards. A rule is never split, so a shard's verdict on it rests on all its scenarios. */
final class Sharding {
    private Sharding() {}

    /** Refuses a split in which some shard would have nothing to do. */
    static void requireEnoughRules(Selection selection, Shard shard) {
        int most = selection.catalogs().stream()
                .mapToInt(catalog -> selection.rules(catalog).size())
                .max()
                .orElse(0);
        if (shard.count() > most) {
            throw new UsageException(
                    "--shard: there are too few requirements for " + shard.count() + " shards; use at most " + most);
        }
    }

    /** Each rule in turn goes to the shard that has the fewest scenarios so far. */
    static List<Rule> share(List<Rule> rules, Shard shard) {
        int[] load = new int[shard.count()];
        List<Rule> share = new ArrayList<>();
        for (Rule rule : rules) {
            int lightest = 0;
            for (int i = 1; i < load.length; i++) {
                lightest = load[i] < load[lightest] ? i : lightest;
            }
            load[lightest] += Math.max(1, rule.scenarios().size());
            if (lightest == shard.index() - 1) {
                share.add(rule);
            }
        }
        return share;
    }
}
