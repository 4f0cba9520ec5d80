package dev.jsse.internal.material.resource;

import dev.jsse.internal.Text;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides how much of a resource's text a message may show: the text may be a key, or a URL with a token. */
final class ResourceNames {

    private static final Pattern PATH_CHARACTERS = Pattern.compile("[^\\p{Cntrl}\"<>|?=]{1,400}");
    private static final Pattern KNOWN_FILE_NAME = Pattern.compile(
            "(?i).*\\.(pem|crt|ce?rt?|der|key|p7[bc]|p8|pk8|p12|pfx|pkcs12|jks|jceks|bcfks|ks|ts|crl|b64|txt|d|chain"
                    + "|ca-bundle|keystore|truststore|properties)|(ca)?certs|\\.?(key|trust)store");
    private static final Pattern ROOTED = Pattern.compile("(?:\\.{0,2}|~|[A-Za-z]:)[/\\\\].*|\\$\\{?[A-Za-z_.-]+}?/.*");
    private static final Pattern RELATIVE =
            Pattern.compile("[a-z._-]+[/\\\\][a-z0-9._/\\\\-]*|.*[/\\\\].*\\.[a-z]\\w{1,9}");
    private static final Pattern CREDENTIALS = Pattern.compile("..:.*@");
    private static final Pattern BASE64 = Pattern.compile("[A-Za-z0-9+/ ]+");
    private static final Pattern RANDOM_PART = Pattern.compile("\\+|(?:[A-Z][a-z0-9/]{0,3}){5}");

    private ResourceNames() {}

    static boolean isSafeToShow(String text) {
        if (!PATH_CHARACTERS.matcher(text).matches()
                || CREDENTIALS.matcher(text).find()
                || (BASE64.matcher(text).matches() && RANDOM_PART.matcher(text).find())) {
            return false;
        }
        return Stream.of(KNOWN_FILE_NAME, ROOTED, RELATIVE)
                .anyMatch(form -> form.matcher(text).matches());
    }

    /** A long name loses its start, for its end says more. */
    static String quoted(Object name) {
        String text = name.toString();
        int excess = text.length() - 197;
        return "'" + Text.printable(excess > 0 ? "..." + text.substring(excess) : text) + "'";
    }

    /** Text that is not validly encoded stands for itself. */
    static String percentDecoded(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return text;
        }
    }
}
