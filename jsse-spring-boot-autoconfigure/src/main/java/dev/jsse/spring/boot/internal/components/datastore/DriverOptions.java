package dev.jsse.spring.boot.internal.components.datastore;

import dev.jsse.TlsSide;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Judges the options of a database driver. Any that is named like a TLS option conflicts unless it is known to agree,
 * so an option that a later driver adds can't undo the context.
 */
public final class DriverOptions {

    private static final Pattern ABOUT_TLS =
            Pattern.compile(".*(ssl|tls|keystore|truststore|servercertificate).*|gssencmode");

    private static final Set<String> HARMLESS =
            Set.of("sslnegotiation", "sslresponsetimeout", "classloaderstrategy", "gsslib");
    private static final Set<String> SWITCHES = Set.of("ssl", "tls", "usessl", "requiressl", "verifyservercertificate");
    private static final Set<String> ON = Set.of("", "true", "yes", "1");
    private static final Set<String> REQUIRING = Set.of("require", "required", "verify-ca");
    private static final Set<String> CHECKING_THE_HOST = Set.of("verify-full", "verify-identity", "true", "1");
    private static final Set<String> PRINTABLE =
            Set.of("false", "disable", "disabled", "allow", "prefer", "preferred", "trust", "verify-full");

    private DriverOptions() {}

    /** Whether the option is one of TLS that the component's own options stand in for. */
    public static boolean isAboutTls(String key) {
        return ABOUT_TLS.matcher(plain(key)).matches() && !HARMLESS.contains(plain(key));
    }

    /** Whether the option is about TLS, and says other than "use it, and check what the side checks". */
    public static boolean conflicts(String key, @Nullable Object value, TlsSide side) {
        String word = plain(value);
        boolean agrees = switch (plain(key)) {
            case "sslmode" ->
                REQUIRING.contains(word) || (side.hostnameVerification() && CHECKING_THE_HOST.contains(word));
            case "gssencmode" -> word.equals("disable") || word.equals("allow");
            default -> SWITCHES.contains(plain(key)) && ON.contains(word);
        };
        return isAboutTls(key) && !agrees;
    }

    /** The option for a message. Its value is left out unless it is a well-known word. */
    public static String describe(String key, @Nullable Object value) {
        if (!key.matches("[\\w.-]+")) {
            // An unescaped '?' in a password makes the rest of it look like a key.
            return "An option";
        }
        boolean isMode = plain(key).endsWith("mode") || SWITCHES.contains(plain(key));
        return isMode && PRINTABLE.contains(plain(value)) ? key + "=" + value : key;
    }

    /** A key or a value in one spelling. */
    public static String plain(@Nullable Object text) {
        return String.valueOf(text).strip().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
