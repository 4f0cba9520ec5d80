package dev.jsse.internal.policy;

import dev.jsse.internal.Text;
import java.security.Security;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads {@code jdk.tls.disabledAlgorithms}, to explain what a provider leaves out. The provider enforces the bans. */
public final class DisabledAlgorithms {

    private DisabledAlgorithms() {}

    /** Whether a protocol or a group is listed. A provider calls such a protocol supported, and never negotiates it. */
    public static boolean forbids(String name) {
        return entries().anyMatch(name::equalsIgnoreCase);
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
        return Text.items(Objects.requireNonNullElse(Security.getProperty("jdk.tls.disabledAlgorithms"), "")).stream();
    }
}
