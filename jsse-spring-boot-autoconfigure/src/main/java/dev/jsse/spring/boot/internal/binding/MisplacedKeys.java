package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;

/**
 * Finds our keys under the wrong prefix, or spelled as a variable in a file. One that can only be ours stops start-up.
 * One that the application may well read itself gets a warning.
 */
final class MisplacedKeys {

    /** What keys of other software seldom hold, unlike {@code provider} or {@code cipher-suites}. */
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

    /** A key with none of these may have nothing to do with TLS, as {@code client-parameters.session-timeout}. */
    private static final String ABOUT_TLS = ".*(ssl|tls|jsse|managers|authentication|cipher|socket|config|context).*";

    /** The words of a near prefix: Boot's and ours, with a slip of the pen or none. */
    private static final String NEAR = "spring|boot|server|management|ssl|tls|jsse|global|\\d*"
            + "|(ssl|tls)?(c[onfig]{3,6}s?|configurations?|contexts?|components?)";

    /** Lends its name, so that a component's key can be read with none. */
    private static final String ANY_COMPONENT = "component.tomcat.";

    private final KeyAudit audit;
    private final Predicate<WrittenKey> applications;
    private final Warnings warnings;

    /**
     * One way to read a name as ours.
     *
     * @param prefix the elements that stand before the key
     * @param lacking what must stand between {@code ssl} and the rest of the name
     */
    private record Reading(ConfigurationPropertyName prefix, String lacking, KeyParser key) {

        String word(int index) {
            return index >= 0 && index < prefix.getNumberOfElements() ? prefix.getElement(index, Form.UNIFORM) : "";
        }

        /** Whether all of the key is there, from {@code ssl} on. */
        boolean isWhole() {
            return lacking.isEmpty() && word(prefix.getNumberOfElements() - 1).equals("ssl");
        }

        boolean isFlag() {
            return key.key().endsWith(Schema.FLAG);
        }

        boolean isNear() {
            for (int i = 0; i < prefix.getNumberOfElements(); i++) {
                if (!word(i).matches(NEAR)) {
                    return false;
                }
            }
            return true;
        }

        /** Below Boot's prefixes, an application has few keys of its own. */
        boolean isBoots() {
            return word(0).matches("spring|server|management");
        }

        String meant() {
            return lacking.equals(ANY_COMPONENT) ? key.meant().replace(lacking, "component.NAME.") : key.meant();
        }
    }

    /** The predicate says whether the application is known to read a key itself. */
    MisplacedKeys(KeyAudit audit, Predicate<WrittenKey> applications, Warnings warnings) {
        this.audit = audit;
        this.applications = applications;
        this.warnings = warnings;
    }

    void check(WrittenKey written) {
        String words = written.wordsFrom(0);
        boolean telling = isTelling(words);
        Reading reading = telling || words.contains("ssl") ? read(name(written.toString()), telling) : null;
        if (reading == null || !written.hasValue() || isUsed(written, reading) || applications.test(written)) {
            return;
        }
        Setting setting = Setting.property(written.toString());
        String problem = (setting.path().matches("(?i)ssl_\\w+") && reading.isWhole()
                        ? "This is the spelling of an environment variable, which counts only in the environment"
                        : "The TLS starter does not read this key")
                + written.where() + ".";
        if (isSurelyOurs(written, reading, telling)) {
            throw setting.error(problem, "Did you mean " + reading.meant() + "?");
        }
        // Variables such as SSL_CIPHER_SUITES are common, and most often meant for other programs.
        boolean besideOurs = telling || (!written.isVariable() && audit.has(Schema.GLOBAL));
        if (reading.isWhole() || reading.isFlag() || (reading.word(0).matches("ssl|camel") && besideOurs)) {
            warnings.add(setting, problem + " Unless the application reads it itself, write " + reading.meant() + ".");
        }
    }

    private static boolean isSurelyOurs(WrittenKey written, Reading reading, boolean telling) {
        if (reading.isNear()) {
            return reading.isWhole() || (telling && written.wordsFrom(0).matches(ABOUT_TLS));
        }
        if (reading.isBoots()) {
            return reading.isWhole() || reading.isFlag();
        }
        // A variable with a prefix may be meant for another application that has this starter.
        return reading.isWhole() && reading.isFlag() && !written.isVariable();
    }

    /** Takes as few elements for the prefix as it can. Null if the rest is never one of our keys. */
    private @Nullable Reading read(ConfigurationPropertyName name, boolean telling) {
        for (int i = 0; i < name.getNumberOfElements(); i++) {
            String before = i == 0 ? "" : name.getElement(i - 1, Form.UNIFORM);
            if (!telling && !before.equals("ssl")) {
                continue;
            }
            String rest = WrittenKey.spelled(name.subName(i));
            boolean named = i > 1 && name.getElement(i - 2, Form.UNIFORM).matches("contexts?");
            for (String lacking :
                    List.of("", "component.", ANY_COMPONENT, named ? "contexts." + before + "." : "config.")) {
                KeyParser key = audit.parse(name(lacking + rest), 0);
                // Right below ssl, a telling group is ours even if the key below it is mistyped.
                if (key.isKnown() ? !key.isGroup() : before.equals("ssl") && isTelling(KeyParser.plain(key.key()))) {
                    return new Reading(name.chop(lacking.startsWith("contexts.") ? i - 1 : i), lacking, key);
                }
            }
        }
        return null;
    }

    /** Nothing is lost if the right key says the same, or if one of our values is a placeholder for this one. */
    private boolean isUsed(WrittenKey written, Reading reading) {
        return audit.hasValue(reading.key().key(), written.value())
                || audit.placeholderFor(written).isPresent();
    }

    private static boolean isTelling(String words) {
        for (String word : TELLING) {
            if (words.contains(word)) {
                return true;
            }
        }
        return false;
    }

    /** Also reads an underscore as a variable has it. */
    private static ConfigurationPropertyName name(String text) {
        return ConfigurationPropertyName.adapt(text.replace('_', '.').toLowerCase(Locale.ROOT), '.');
    }
}
