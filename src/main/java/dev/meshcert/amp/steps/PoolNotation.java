package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bench.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Pools in a scenario: a list such as {@code 1::1+100, 2::+2^32}, each a start and a size. An item may be a run of
 * scattered single addresses, as in {@code 61 singles from 3::}, or in {@code all the singles it can take from 3::},
 * which fills the list up to the number of pools that the device declares.
 */
final class PoolNotation {
    private static final String ADDRESS = "[0-9a-f]*:[0-9a-f:]*";
    private static final String ITEM =
            "(?:(?:\\d+ singles|all the singles it can take) from " + ADDRESS + "|" + ADDRESS + "\\+(?:2\\^)?\\d+)";
    static final String PATTERN = "no pools|" + ITEM + "(?:, " + ITEM + ")*";

    private static final Pattern SINGLES = Pattern.compile("(?:(\\d+) singles|.*) from (.*)");

    private PoolNotation() {}

    static List<Pool> parse(String text, Session session) {
        List<Pool> pools = new ArrayList<>();
        String[] items = text.equals("no pools") ? new String[0] : text.split(", ", -1);
        for (String item : items) {
            Matcher singles = SINGLES.matcher(item);
            if (item.contains(" ") && singles.matches()) {
                long count = singles.group(1) == null
                        ? session.profile().number(Terms.POOLS) - (items.length - 1)
                        : Long.parseLong(singles.group(1));
                Address first = Address.parse(singles.group(2));
                for (long i = 0; i < count; i++) {
                    pools.add(new Pool(first.plus(2 * i), 1));
                }
            } else {
                int plus = item.indexOf('+');
                pools.add(new Pool(Address.parse(item.substring(0, plus)), size(item.substring(plus + 1))));
            }
        }
        if (pools.size() > Message.PoolList.MAX_POOLS) {
            throw new IllegalArgumentException("'" + text + "' does not fit in one message");
        }
        return pools;
    }

    private static long size(String text) {
        return text.startsWith("2^") ? 1L << Integer.parseInt(text.substring(2)) : Long.parseUnsignedLong(text);
    }
}
