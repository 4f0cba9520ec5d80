package dev.jsse.internal.policy;

import java.security.Security;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads {@code jdk.tls.disabledAlgorithms}, to explain what a provider leaves out. The provider enforces the bans. */
final class DisabledAlgorithms {

    private DisabledAlgorithms() {}

    /** A provider lists such a protocol as supported, and then never negotiates it. */
    static boolean forbidsProtocol(String protocol) {
        return entries().anyMatch(protocol::equalsIgnoreCase);
    }

    /** An entry is a suite's whole name, a part of it such as AES_128_CBC, or a pattern such as TLS_RSA_*. */
    static boolean forbidsSuite(String suite) {
        String parts = "_" + suite.toUpperCase(Locale.ROOT) + "_";
        return suite.matches("(TLS|SSL)_\\w+")
                && entries()
                        .map(entry -> entry.toUpperCase(Locale.ROOT))
                        .filter(entry -> entry.matches("[\\w*]+"))
                        .anyMatch(entry -> parts.matches(".*_" + entry.replace("*", ".*") + "_.*"));
    }

    private static Stream<String> entries() {
        String disabled = Objects.requireNonNullElse(Security.getProperty("jdk.tls.disabledAlgorithms"), "");
        return Stream.of(disabled.split(",")).map(String::strip);
    }
}
