package dev.jsse.spring.boot.internal.binding;

import dev.jsse.internal.Setting;
import dev.jsse.internal.Warnings;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName.Form;

/**
 * Finds our keys under the wrong prefix, or spelled as a variable in a file. One that can only be ours stops start-up.
 * One that the application may well read itself gets a warning.
 */
record MisplacedProperties(PropertyAudit audit, ApplicationBoundProperties boundByApplication, Warnings warnings) {

    /** Words that keys of other software seldom hold, unlike {@code provider} or {@code cipher-suites}. */
    private static final List<String> DISTINCTIVE_WORDS = List.of(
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

    /** The words of a prefix that resembles ours: Boot's, ours, and typos of ours. */
    private static final String SIMILAR_PREFIX = "spring|boot|server|management|ssl|tls|jsse|global|\\d*"
            + "|(ssl|tls)?(c[onfig]{3,6}s?|configurations?|contexts?|components?)";

    /** Stands in for the component's name where a key lacks one. */
    private static final String ANY_COMPONENT = "component.tomcat.";

    /**
     * One way to read a name as ours.
     *
     * @param prefix the elements that stand before the key
     * @param missing what must stand between {@code ssl} and the rest of the name
     */
    private record Interpretation(ConfigurationPropertyName prefix, String missing, PropertyNameParser key) {

        String word(int index) {
            return index >= 0 && index < prefix.getNumberOfElements() ? prefix.getElement(index, Form.UNIFORM) : "";
        }

        /** Whether all of the key is there, from {@code ssl} on. */
        boolean isComplete() {
            return missing.isEmpty() && word(prefix.getNumberOfElements() - 1).equals("ssl");
        }

        boolean isFlag() {
            return key.key().endsWith(PropertySchema.FLAG);
        }

        boolean hasSimilarPrefix() {
            for (int i = 0; i < prefix.getNumberOfElements(); i++) {
                if (!word(i).matches(SIMILAR_PREFIX)) {
                    return false;
                }
            }
            return true;
        }

        /** Below Boot's prefixes, an application has few keys of its own. */
        boolean hasBootPrefix() {
            return word(0).matches("spring|server|management");
        }

        String suggestion() {
            return missing.equals(ANY_COMPONENT)
                    ? key.suggestion().replace(missing, "component.NAME.")
                    : key.suggestion();
        }
    }

    void check(SourceProperty written) {
        String words = written.wordsFrom(0);
        boolean distinctive = isDistinctive(words);
        Interpretation candidate =
                distinctive || words.contains("ssl") ? interpret(name(written.toString()), distinctive) : null;
        if (candidate == null
                || !written.hasValue()
                || isUsed(written, candidate)
                || boundByApplication.includes(written)) {
            return;
        }
        Setting setting = Setting.property(written.toString());
        String problem = (setting.path().matches("(?i)ssl_\\w+") && candidate.isComplete()
                        ? "This is the spelling of an environment variable, which counts only in the environment"
                        : "The TLS starter does not read this property")
                + written.where() + ".";
        if (isSurelyOurs(written, candidate, distinctive)) {
            throw setting.error(problem, "Did you mean " + candidate.suggestion() + "?");
        }
        // Variables such as SSL_CIPHER_SUITES are common, and most often meant for other programs.
        boolean besideOurs = distinctive || (!written.isVariable() && audit.has(PropertySchema.GLOBAL));
        if (candidate.isComplete() || candidate.isFlag() || (candidate.word(0).matches("ssl|camel") && besideOurs)) {
            warnings.add(
                    setting,
                    problem + " Unless the application reads it itself, write " + candidate.suggestion() + ".");
        }
    }

    private static boolean isSurelyOurs(SourceProperty written, Interpretation candidate, boolean distinctive) {
        if (candidate.hasSimilarPrefix()) {
            return candidate.isComplete()
                    || (distinctive && written.wordsFrom(0).matches(ABOUT_TLS));
        }
        if (candidate.hasBootPrefix()) {
            return candidate.isComplete() || candidate.isFlag();
        }
        // A variable with a prefix may be meant for another application that has this starter.
        return candidate.isComplete() && candidate.isFlag() && !written.isVariable();
    }

    /** Takes as few elements for the prefix as it can. Null if the rest is never one of our keys. */
    private @Nullable Interpretation interpret(ConfigurationPropertyName name, boolean distinctive) {
        for (int i = 0; i < name.getNumberOfElements(); i++) {
            String before = i == 0 ? "" : name.getElement(i - 1, Form.UNIFORM);
            if (!distinctive && !before.equals("ssl")) {
                continue;
            }
            String rest = SourceProperty.spelled(name.subName(i));
            boolean named = i > 1 && name.getElement(i - 2, Form.UNIFORM).matches("contexts?");
            for (String missing :
                    List.of("", "component.", ANY_COMPONENT, named ? "contexts." + before + "." : "config.")) {
                PropertyNameParser key = audit.parse(name(missing + rest), 0);
                // Right below ssl, a distinctive group is ours even if the key below it is mistyped.
                if (key.isKnown()
                        ? !key.isGroup()
                        : before.equals("ssl") && isDistinctive(PropertyNameParser.normalize(key.key()))) {
                    return new Interpretation(name.chop(missing.startsWith("contexts.") ? i - 1 : i), missing, key);
                }
            }
        }
        return null;
    }

    /** Nothing is lost if the right key says the same, or if one of our values is a placeholder for this one. */
    private boolean isUsed(SourceProperty written, Interpretation candidate) {
        return audit.hasValue(candidate.key().key(), written.value())
                || audit.placeholderFor(written).isPresent();
    }

    private static boolean isDistinctive(String words) {
        for (String word : DISTINCTIVE_WORDS) {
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
