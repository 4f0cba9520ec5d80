package dev.jsse.internal.policy;

import dev.jsse.internal.settings.Selection;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** The two lists that {@link SSLParameters} has from Java 20 on, while this library is compiled for 17. */
public enum Java20Parameters {
    NAMED_GROUPS(
            "NamedGroups",
            "named group",
            "jdk.tls.namedGroups",
            "X25519MLKEM768 x25519 x448 secp256r1 secp384r1 secp521r1"),
    SIGNATURE_SCHEMES(
            "SignatureSchemes",
            "signature scheme",
            "jdk.tls.server.SignatureSchemes and jdk.tls.client.SignatureSchemes",
            "ed25519 ed448 ecdsa_secp256r1_sha256 ecdsa_secp384r1_sha384 ecdsa_secp521r1_sha512"
                    + " rsa_pss_rsae_sha256 rsa_pss_rsae_sha384 rsa_pss_rsae_sha512 rsa_pkcs1_sha256 rsa_pkcs1_sha384");

    private static final int SINCE = 20;

    private final String property;
    private final String noun;
    private final String systemProperty;
    private final String usualNames;

    Java20Parameters(String property, String noun, String systemProperty, String usualNames) {
        this.property = property;
        this.noun = noun;
        this.systemProperty = systemProperty;
        this.usualNames = usualNames;
    }

    /** The listed names, or nothing for the provider's own. A provider ignores names that it lacks, so we don't. */
    List<String> select(Selection.@Nullable Listed listed, SSLContext context, @Nullable Predicate<String> ownTest) {
        if (listed == null) {
            return List.of();
        }
        if (ownTest == null && !exist()) {
            throw listed.setting()
                    .error(
                            "This can be set for a connection only from Java 20 on, and this is Java "
                                    + Runtime.version().feature() + ".",
                            "Use a newer Java or the provider BCJSSE, or remove the setting and use " + systemProperty
                                    + " for the whole JVM.");
        }
        Predicate<String> works = ownTest != null ? ownTest : test(context);
        List<String> offered = get(context.getSupportedSSLParameters());
        List<String> known = Stream.concat(
                        listed.names().stream(),
                        offered.isEmpty() ? Stream.of(usualNames.split(" ")) : offered.stream())
                .distinct()
                // The others are only there to be suggested.
                .filter(name -> !listed.names().contains(name) || works.test(name))
                .toList();
        return new Selector(noun, known, List.of(), null).select(List.of(listed), listed.setting());
    }

    /** Whether this Java has the lists. */
    public static boolean exist() {
        return Runtime.version().feature() >= SINCE;
    }

    /** Whether the provider uses a name when it is given it. */
    Predicate<String> test(SSLContext context) {
        if (!exist()) {
            return name -> false;
        }
        int withNone = helloLength(context, "none");
        return name -> helloLength(context, name) > withNone;
    }

    /** Nothing if there is no list. */
    public List<String> get(SSLParameters parameters) {
        return exist() && call(parameters, "get") instanceof String[] names ? List.of(names) : List.of();
    }

    public void set(SSLParameters parameters, List<String> names) {
        if (!names.isEmpty() && exist()) {
            call(parameters, "set", (Object) names.toArray(new String[0]));
        }
    }

    /**
     * A provider's own list may be missing, or name what the JVM forbids. A name that it really uses makes a client's
     * first message longer than an unknown one does.
     */
    private int helloLength(SSLContext context, String name) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        set(parameters, List.of(name));
        engine.setSSLParameters(parameters);
        try {
            return engine.wrap(
                            ByteBuffer.allocate(0),
                            ByteBuffer.allocate(engine.getSession().getPacketBufferSize()))
                    .bytesProduced();
        } catch (SSLException e) {
            return 0;
        }
    }

    private @Nullable Object call(SSLParameters parameters, String verb, Object... arguments) {
        try {
            Method method = arguments.length == 0
                    ? SSLParameters.class.getMethod(verb + property)
                    : SSLParameters.class.getMethod(verb + property, String[].class);
            return method.invoke(parameters, arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Java " + SINCE + " has SSLParameters." + verb + property, e);
        }
    }
}
