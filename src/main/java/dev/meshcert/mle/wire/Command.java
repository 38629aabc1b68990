package dev.meshcert.mle.wire;

import java.util.List;
import java.util.Optional;

/** The command types of section 5. */
public enum Command {
    LINK_REQUEST(0, "Link Request"),
    LINK_ACCEPT(1, "Link Accept"),
    LINK_ACCEPT_AND_REQUEST(2, "Link Accept and Request"),
    LINK_REJECT(3, "Link Reject"),
    ADVERTISEMENT(4, "Advertisement"),
    UPDATE(5, "Update");

    private static final List<Command> BY_CODE = List.of(values());

    private final int code;
    private final String title;

    Command(int code, String title) {
        this.code = code;
        this.title = title;
    }

    public static Optional<Command> of(int code) {
        return code < BY_CODE.size() ? Optional.of(BY_CODE.get(code)) : Optional.empty();
    }

    public static Command titled(String title) {
        for (Command command : BY_CODE) {
            if (command.title.equals(title)) {
                return command;
            }
        }
        throw new IllegalArgumentException("no command is called '" + title + "'");
    }

    public int code() {
        return code;
    }

    public String title() {
        return title;
    }
}
