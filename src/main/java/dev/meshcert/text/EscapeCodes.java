package dev.meshcert.text;

import java.util.regex.Pattern;

/** The codes by which a console colours its text and moves its cursor. */
public final class EscapeCodes {
    /** ECMA-48: a control sequence, a command string such as a window's title, or a short escape. Then padding. */
    private static final Pattern CODE = Pattern.compile(
            "\\e(?:\\[[0-?]*+[ -/]*+[@-~]|][^\\a\\e]*+(?:\\a|\\e\\\\)|[ -/]*+[0-~])[\\x00\\x0e\\x0f]*+");

    private EscapeCodes() {}

    public static String strip(String text) {
        return text.indexOf('\033') < 0 ? text : CODE.matcher(text).replaceAll("");
    }
}
