package dev.jsse.spring.boot.internal.contexts;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the property of a context that replaces a TLS property, option or setter of another library. */
final class ReplacementProperties {

    private static final List<Map.Entry<Pattern, String>> BY_SUFFIX = List.of(
            suffix("serverssl\\*", "key-managers and trust-managers"),
            suffix("keystore(location|url)?|sslcert", "key-managers.key-store.resource"),
            suffix("keystorepassword", "key-managers.key-store.password"),
            suffix("sslkey", "key-managers.key-store.private-key"),
            suffix("keypassword", "key-managers.key-password"),
            suffix("truststore(location)?|sslrootcert|serversslcert", "trust-managers.key-store.resource"),
            suffix("truststorepassword", "trust-managers.key-store.password"),
            suffix("sslbundle", "key-managers.bundle and trust-managers.bundle"),
            suffix("ciphers|ciphersuites", "cipher-suites"),
            suffix("(enabled|ssl)protocols|tlsversions", "secure-socket-protocols"),
            suffix("clientauth(mode)?|setcertificateverification", "server-parameters.client-authentication"));

    private ReplacementProperties() {}

    /**
     * The replacement for the first known name in a phrase. Quoted bean names and the values of options are ignored.
     */
    static Optional<String> of(String phrase) {
        String names = phrase.replaceAll("(?<!\\w)'[^']*'|=\\S*|[-_.]", "").toLowerCase(Locale.ROOT);
        return Stream.of(names.split("[^a-z0-9*]+"))
                .flatMap(name -> BY_SUFFIX.stream()
                        .filter(entry -> entry.getKey().matcher(name).find()))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    private static Map.Entry<Pattern, String> suffix(String regex, String property) {
        return Map.entry(Pattern.compile("(?:" + regex + ")$"), property);
    }
}
