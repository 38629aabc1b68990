package dev.meshcert.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.results.Verdict;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Base64;
import java.util.Objects;
import java.util.function.Consumer;
import org.bouncycastle.crypto.digests.SHA256Digest;

/** The frame of a self-contained page. Its policy forbids every request, and every script but its own. */
final class Page {
    private Page() {}

    static void write(OutputStream out, String title, Consumer<Markup> body) throws IOException {
        String script = resource("report.js");
        String policy = "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; "
                + "style-src 'unsafe-inline'; script-src 'sha256-" + sha256(script) + "'";
        Markup page = new Markup(out);
        page.raw("<!DOCTYPE html>\n").open("html", "lang", "en").open("head").open("meta", "charset", "utf-8");
        page.open("meta", "http-equiv", "Content-Security-Policy", "content", policy);
        page.open("meta", "name", "viewport", "content", "width=device-width, initial-scale=1");
        page.open("link", "rel", "icon", "href", "data:,")
                .element("title", title)
                .newline();
        page.open("style")
                .raw(resource("report.css"))
                .close("style")
                .close("head")
                .newline();
        page.open("body").open("main");
        body.accept(page);
        page.close("main").open("script").raw(script).close("script");
        page.close("body").close("html").newline().flush();
    }

    /** A verdict as a coloured word. */
    static void badge(Markup page, Verdict verdict) {
        page.element("span", verdict.label(), "class", "badge " + verdict.label());
    }

    /** A term and its value in a {@code dl}; nothing if the value is empty. */
    static void fact(Markup page, String term, String value) {
        if (!value.isEmpty()) {
            page.element("dt", term).element("dd", value);
        }
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
            // A browser hashes the script after it has made its line endings uniform.
            return new String(in.readAllBytes(), UTF_8).replace("\r", "");
        }
    }

    private static String sha256(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        SHA256Digest digest = new SHA256Digest();
        digest.update(bytes, 0, bytes.length);
        byte[] sum = new byte[digest.getDigestSize()];
        digest.doFinal(sum, 0);
        return Base64.getEncoder().encodeToString(sum);
    }
}
