package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;

/**
 * Finds our keys where nothing reads them: under the wrong prefix, or spelled as a variable in a file. One that can
 * only be ours stops start-up. One that the application may well read itself gets a warning.
 */
final class MisplacedKeys {

    /** What no key of other software is known to hold, unlike {@code provider} or {@code cipher-suites}. */
    private static final List<String> TELLING = List.of(
            "keymanagers",
            "trustmanagers",
            "serverparameters",
            "clientparameters",
            "devcertificates",
            "securesocketprotocols",
            "ciphersuitesfilter",
            "sslcontextparameters",
            "nativecrypto");

    /** Under these, an application has few keys of its own. */
    private static final Set<String> BOOTS = Set.of("spring", "server", "management");

    /** The words of a near prefix: ours, with a slip of the pen or none. */
    private static final String NEAR = "spring|boot|server|management|ssl|tls|jsse|global|\\d*"
            + "|(ssl|tls)?(c[onfig]{3,6}s?|configurations?|contexts?|components?)";

    private final KeyAudit audit;
    private final CamelSpelling camel;
    private final Warnings warnings;

    MisplacedKeys(KeyAudit audit, CamelSpelling camel, Warnings warnings) {
        this.audit = audit;
        this.camel = camel;
        this.warnings = warnings;
    }

    /**
     * One way to read a name as ours.
     *
     * @param prefix the elements that stand where our prefix should
     * @param whole whether all of the key stands after them, from {@code ssl} on
     */
    private record Reading(ConfigurationPropertyName prefix, KeyParser key, boolean whole) {}

    void check() {
        for (WrittenKey key : audit.others()) {
            if (camel.isCamels(key)) {
                camel.checkUnread(key, audit, warnings);
                continue;
            }
            String words = key.wordsFrom(0);
            if (words.contains("ssl") || isTelling(words)) {
                check(key, isTelling(words));
            }
        }
    }

    private void check(WrittenKey written, boolean telling) {
        String spelled = written.toString();
        Reading reading = read(name(spelled.replace('_', '.')), telling);
        if (reading == null || isUsed(written, reading.key())) {
            return;
        }
        ConfigurationPropertyName prefix = reading.prefix();
        String first = prefix.isEmpty() ? "" : prefix.getElement(0, Form.UNIFORM);
        boolean sure = reading.whole()
                ? isNear(prefix) || BOOTS.contains(first) || (isFlag(reading.key()) && !written.isVariable())
                : telling && isNear(prefix);
        String problem = written.word(0).startsWith("ssl") && spelled.matches("(?i)ssl_\\w+") && reading.whole()
                ? "This is the spelling of an environment variable, which counts only in the environment"
                : "Nothing in the TLS starter reads this key";
        problem += written.where() + ".";
        String meant = reading.key().meant();
        if (isFlag(reading.key()) && !written.wordsFrom(0).endsWith(KeyParser.plain(meant.substring(14)))) {
            meant = "ssl.component.NAME." + Schema.FLAG;
        }
        Setting setting = Setting.property(spelled);
        if (sure && !first.equals("camel")) {
            throw setting.error(problem, "Did you mean " + meant + "?");
        }
        if (reading.whole() || first.equals("camel") || (first.equals("ssl") && (telling || isBeside(written)))) {
            warnings.add(setting, problem + " Unless the application reads it itself, write " + meant + ".");
        }
    }

    /** Takes as few elements for the prefix as it can. Null if the rest is never one of our keys. */
    private @Nullable Reading read(ConfigurationPropertyName name, boolean telling) {
        for (int i = 0; i < name.getNumberOfElements(); i++) {
            ConfigurationPropertyName prefix = name.chop(i);
            String rest = WrittenKey.spelled(name.subName(i));
            String before = i == 0 ? "" : name.getElement(i - 1, Form.UNIFORM);
            if (!telling && !before.equals("ssl")) {
                continue;
            }
            for (String lacking : List.of("", "component.", "component.tomcat.", "config.")) {
                KeyParser key = audit.parse(name(lacking + rest), 0);
                if ((key.isKnown() && !key.isGroup()) || isMistyped(key, lacking, rest)) {
                    return lacking.equals("config.") && i > 1 && isContexts(name.getElement(i - 2, Form.UNIFORM))
                            ? new Reading(
                                    name.chop(i - 1), audit.parse(name("contexts." + before + "." + rest), 0), false)
                            : new Reading(prefix, key, lacking.isEmpty() && before.equals("ssl"));
                }
            }
        }
        return null;
    }

    /** A telling group of a context is ours even if the key below it is not. */
    private static boolean isMistyped(KeyParser key, String lacking, String rest) {
        return !key.isKnown()
                && isTelling(KeyParser.plain(key.key()))
                && !lacking.equals("component.tomcat.")
                && rest.contains(".");
    }

    /** Nothing is lost if one of our values is a placeholder for the key, or the right key says the same. */
    private boolean isUsed(WrittenKey written, KeyParser key) {
        String value = written.value();
        String placeholder = "(?s).*\\{" + written.wordsFrom(0) + "[:}].*";
        return audit.ours().getOrDefault(key.key(), List.of()).stream()
                        .anyMatch(ours -> ours.value().equals(value))
                || audit.ours().values().stream()
                        .flatMap(List::stream)
                        .anyMatch(ours -> KeyParser.plain(ours.value()).matches(placeholder));
    }

    /** Whether a key such as {@code ssl.cipher-suites} shares a file with a global context that lacks only it. */
    private boolean isBeside(WrittenKey written) {
        return !written.isVariable() && audit.has(Schema.GLOBAL);
    }

    private static boolean isFlag(KeyParser key) {
        return key.key().endsWith(Schema.FLAG);
    }

    private static boolean isContexts(String word) {
        return word.equals("context") || word.equals("contexts");
    }

    private static boolean isTelling(String words) {
        for (String word : TELLING) {
            if (words.contains(word)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isNear(ConfigurationPropertyName prefix) {
        for (int i = 0; i < prefix.getNumberOfElements(); i++) {
            if (!prefix.getElement(i, Form.UNIFORM).matches(NEAR)) {
                return false;
            }
        }
        return true;
    }

    private static ConfigurationPropertyName name(String text) {
        return ConfigurationPropertyName.adapt(text.toLowerCase(Locale.ROOT), '.');
    }
}
