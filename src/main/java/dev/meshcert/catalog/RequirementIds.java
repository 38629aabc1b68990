package dev.meshcert.catalog;

import java.util.Comparator;
import java.util.Locale;
import java.util.regex.Pattern;

/** The form of an id: the protocol, the draft's section and a number, such as {@code AMP-2.4.4-10} or {@code MLE-3-d1}. */
public final class RequirementIds {
    /** Numbers compare by value, so that section 12 follows section 9. */
    public static final Comparator<String> ORDER = Comparator.comparing(RequirementIds::sortKey);

    private static final Pattern ID = Pattern.compile("[A-Za-z][A-Za-z0-9]*-[A-Za-z0-9.]+-[A-Za-z]?\\d+");

    private RequirementIds() {}

    static boolean isId(String text) {
        return ID.matcher(text).matches();
    }

    public static String sectionOf(String id) {
        return id.substring(id.indexOf('-') + 1, id.lastIndexOf('-'));
    }

    /** Whether a selector is this id, or its section, or a section above that, in any letter case. */
    public static boolean selects(String selector, String id) {
        String wanted = selector.strip().toUpperCase(Locale.ROOT);
        String actual = id.toUpperCase(Locale.ROOT);
        return actual.equals(wanted) || actual.startsWith(wanted + "-") || actual.startsWith(wanted + ".");
    }

    private static String sortKey(String id) {
        StringBuilder key = new StringBuilder();
        int start = 0;
        for (int i = 0; i <= id.length(); i++) {
            if (i == id.length() || !Character.isDigit(id.charAt(i))) {
                if (i > start) {
                    key.append((char) ('0' + i - start));
                }
                key.append(id, start, Math.min(i + 1, id.length()));
                start = i + 1;
            }
        }
        return key.toString();
    }
}
