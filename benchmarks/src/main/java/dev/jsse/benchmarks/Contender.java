package dev.jsse.benchmarks;

import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLContext;

/** The ways to get a context. Each has a class of its own, so that a JVM needs only the libraries that it uses. */
enum Contender {
    JSSE("plain JSSE"),
    BOOT("Boot bundle"),
    CAMEL("Camel"),
    AYZA("Ayza"),
    STARTER("this starter"),
    STARTER_ON_CONSCRYPT("this starter + Conscrypt"),
    CONSCRYPT("Conscrypt by hand"),
    /** Plain HTTP, which shows how much of a server's work is not TLS at all. */
    NONE("no TLS");

    static final List<Contender> WITH_TLS = List.of(JSSE, BOOT, CAMEL, AYZA, STARTER);

    /** Those that {@link #trusting} serves. */
    static final List<Contender> WITH_PEM = List.of(JSSE, BOOT, AYZA, STARTER);

    /** Conscrypt changes nothing in a JVM, so these can share one with the others. */
    static final List<Contender> WITH_CONSCRYPT = List.of(STARTER_ON_CONSCRYPT, CONSCRYPT);

    /** What a context is for. */
    enum Role {
        SERVER,
        MUTUAL_SERVER,
        CLIENT
    }

    private final String label;

    Contender(String label) {
        this.label = label;
    }

    String label() {
        return label;
    }

    boolean isStarter() {
        return this == STARTER || this == STARTER_ON_CONSCRYPT;
    }

    /** Both files are PKCS#12. The others leave it to the caller to ask each engine for client authentication. */
    SSLContext context(Role role, Path keys, Path trust) throws Exception {
        return switch (this) {
            case JSSE -> JsseContexts.of(keys, trust);
            case BOOT -> BootContexts.of(keys, trust);
            case CAMEL -> CamelContexts.of(keys, trust);
            case AYZA -> AyzaContexts.of(keys, trust);
            case STARTER -> StarterContexts.of(role, keys, trust);
            case STARTER_ON_CONSCRYPT -> StarterContexts.onConscrypt(role, keys, trust);
            case CONSCRYPT -> ConscryptContexts.of(keys);
            case NONE -> throw new IllegalArgumentException("There is no context without TLS");
        };
    }

    /** A client's context that trusts a PEM bundle. */
    SSLContext trusting(Path bundle) throws Exception {
        return switch (this) {
            case JSSE -> JsseContexts.trusting(bundle);
            case BOOT -> BootContexts.trusting(bundle);
            case CAMEL, NONE, STARTER_ON_CONSCRYPT, CONSCRYPT ->
                throw new IllegalArgumentException(label + " is not measured with PEM");
            case AYZA -> AyzaContexts.trusting(bundle);
            case STARTER -> StarterContexts.trusting(bundle);
        };
    }
}
