package dev.jsse.testing;

import dev.jsse.SSLContextParameters;
import java.util.Map;

/** The provider that a Maven profile puts beneath the contracts. Their peers stay on the JDK. */
public final class TestedProvider {

    /** Null for the JDK's. */
    public static final String NAME =
            Map.of("conscrypt", "Conscrypt", "bcjsse", "BCJSSE").get(System.getProperty("native.library", ""));

    private TestedProvider() {}

    public static boolean isJdk() {
        return NAME == null;
    }

    public static boolean isConscrypt() {
        return "Conscrypt".equals(NAME);
    }

    public static boolean isBcjsse() {
        return "BCJSSE".equals(NAME);
    }

    /** BCJSSE resumes no TLS 1.3 session. */
    public static boolean resumes(String protocol) {
        return !isBcjsse() || !protocol.equals("TLSv1.3");
    }

    /** The TLS 1.3 suite to list. Conscrypt takes all or none, so there it is all, with that one first. */
    public static String tls13Suites(String suite) {
        return isConscrypt()
                ? suite + ",TLS_AES_128_GCM_SHA256,TLS_AES_256_GCM_SHA384,TLS_CHACHA20_POLY1305_SHA256"
                : suite;
    }

    public static SSLContextParameters choose(SSLContextParameters parameters) {
        parameters.setProvider(NAME);
        return parameters;
    }

    /** Names it in each context that the properties describe. */
    public static Map<String, Object> choose(Map<String, Object> properties) {
        if (NAME != null) {
            properties.keySet().stream()
                    .filter(key -> key.matches(
                            "ssl\\.(config|contexts\\.[\\w-]+|.*\\.ssl-context-parameters)\\.(key|trust|dev)-.*"))
                    .map(key -> key.replaceFirst("\\.(key-managers|trust-managers|dev-certificates)\\..*", ".provider"))
                    .toList()
                    .forEach(key -> properties.putIfAbsent(key, NAME));
        }
        return properties;
    }
}
