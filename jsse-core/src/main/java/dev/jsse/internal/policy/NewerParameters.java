package dev.jsse.internal.policy;

import dev.jsse.internal.settings.Selection;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** The two lists that {@link SSLParameters} has from Java 20 on, while this library is compiled for 17. */
enum NewerParameters {
    NAMED_GROUPS("NamedGroups", "named group", "jdk.tls.namedGroups"),
    SIGNATURE_SCHEMES(
            "SignatureSchemes",
            "signature scheme",
            "jdk.tls.server.SignatureSchemes and jdk.tls.client.SignatureSchemes");

    private static final int SINCE = 20;

    private final String property;
    private final String noun;
    private final String systemProperty;

    NewerParameters(String property, String noun, String systemProperty) {
        this.property = property;
        this.noun = noun;
        this.systemProperty = systemProperty;
    }

    /** The listed names, or nothing for the provider's own. A provider ignores names that it lacks, so we don't. */
    List<String> select(Selection.@Nullable Listed listed, SSLContext context) {
        if (listed == null) {
            return List.of();
        }
        if (Runtime.version().feature() < SINCE) {
            throw listed.setting()
                    .error(
                            "This can be set for a connection only from Java 20 on, and this is Java "
                                    + Runtime.version().feature() + ".",
                            "Use a newer Java, or remove the setting and use " + systemProperty
                                    + " for the whole JVM.");
        }
        String[] offered = (String[]) call(context.getSupportedSSLParameters(), "get");
        List<String> supported = new ArrayList<>(offered == null ? List.of() : List.of(offered));
        listed.names().stream()
                .filter(name -> !supported.contains(name) && canOffer(context, name))
                .forEach(supported::add);
        return new Selector(noun, supported, List.of()).select(List.of(listed), listed.setting());
    }

    void set(SSLParameters parameters, List<String> names) {
        if (!names.isEmpty()) {
            call(parameters, "set", (Object) names.toArray(new String[0]));
        }
    }

    /**
     * A provider lists only what is on by default, if that. For another name, see whether a client can start with it.
     */
    private boolean canOffer(SSLContext context, String name) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        set(parameters, List.of(name));
        parameters.setCipherSuites(Stream.of(parameters.getCipherSuites())
                .filter(suite -> !suite.contains("_WITH_") || suite.contains("_ECDHE_"))
                .toArray(String[]::new));
        engine.setSSLParameters(parameters);
        try {
            engine.wrap(
                    ByteBuffer.allocate(0),
                    ByteBuffer.allocate(engine.getSession().getPacketBufferSize()));
            return true;
        } catch (SSLException e) {
            return false;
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
