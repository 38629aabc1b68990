package dev.meshcert.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.text.Suggestions;
import dev.meshcert.text.UsageException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.bouncycastle.crypto.digests.SHA256Digest;

/**
 * The rules that a user chose.
 *
 * @param selectors ids and sections; none chooses every rule
 */
public record Selection(List<Catalog> catalogs, List<String> selectors) {
    /** Keeps the catalogues in which something is chosen, and refuses a selector that matches nothing. */
    public static Selection of(List<Catalog> catalogs, List<String> selectors) {
        List<String> ids = Catalog.ids(catalogs);
        for (String selector : selectors) {
            if (ids.stream().noneMatch(id -> RequirementIds.selects(selector, id))) {
                List<String> titles = catalogs.stream()
                        .map(catalog -> catalog.protocol().title())
                        .toList();
                throw new UsageException("'" + selector + "' matches no requirement or section of "
                        + String.join(", ", titles) + Suggestions.didYouMean(selector, ids));
            }
        }
        if (ids.isEmpty()) {
            throw new UsageException("there are no requirements to choose from");
        }
        Selection all = new Selection(catalogs, selectors);
        return new Selection(
                catalogs.stream()
                        .filter(catalog -> !all.rules(catalog).isEmpty())
                        .toList(),
                selectors);
    }

    public boolean isWhole() {
        return selectors.isEmpty();
    }

    public List<Rule> rules(Catalog catalog) {
        return catalog.rules().stream().filter(this::chooses).toList();
    }

    private boolean chooses(Rule rule) {
        return isWhole()
                || selectors.stream()
                        .anyMatch(selector -> rule.ids().stream().anyMatch(id -> RequirementIds.selects(selector, id)));
    }

    /** SHA-256 over the text of every feature file, so that a report says exactly what was tested. */
    public String digest() {
        return digest(digests());
    }

    /** The digest of each protocol's feature files. */
    public Map<String, String> digests() {
        Map<String, String> digests = new TreeMap<>();
        for (Catalog catalog : catalogs) {
            digests.put(
                    catalog.protocol().name(),
                    sha256(catalog.files().stream().map(FeatureFile::text).toList()));
        }
        return digests;
    }

    /** One digest for several protocols, the same whether they ran together or were merged. */
    public static String digest(Map<String, String> byProtocol) {
        List<String> digests = List.copyOf(new TreeMap<>(byProtocol).values());
        return digests.size() == 1 ? digests.get(0) : sha256(digests);
    }

    private static String sha256(List<String> texts) {
        SHA256Digest digest = new SHA256Digest();
        for (String text : texts) {
            byte[] bytes = (text + "\0").getBytes(UTF_8);
            digest.update(bytes, 0, bytes.length);
        }
        byte[] sum = new byte[digest.getDigestSize()];
        digest.doFinal(sum, 0);
        return HexFormat.of().formatHex(sum);
    }
}
