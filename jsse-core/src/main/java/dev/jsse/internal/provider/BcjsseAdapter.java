package dev.jsse.internal.provider;

import dev.jsse.internal.handshake.ClientHello;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.trust.ReparsingTrustManager;
import java.lang.reflect.Method;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.Security;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Bouncy Castle's BCJSSE, which has parameters of its own for groups and schemes on any Java. */
final class BcjsseAdapter implements ProviderAdapter {

    static final String PROVIDER = "org.bouncycastle.jsse.provider.BouncyCastleJsseProvider";

    private static final String ENGINE = "org.bouncycastle.jsse.BCSSLEngine";
    private static final String SOCKET = "org.bouncycastle.jsse.BCSSLSocket";
    private static final String PARAMETERS = "org.bouncycastle.jsse.BCSSLParameters";

    private final boolean madeHere;
    private final ProviderApi library;
    private final Method host;

    BcjsseAdapter(boolean madeHere, ProviderApi library) {
        this.madeHere = madeHere;
        this.library = library;
        this.host = library.method(SOCKET, "setHost", String.class);
    }

    /** On Bouncy Castle's own cryptography, since the JDK's has no ML-KEM that it can use. */
    static Provider newProvider(ProviderApi library) throws ReflectiveOperationException {
        Object crypto = library.type("org.bouncycastle.jce.provider.BouncyCastleProvider")
                .getConstructor()
                .newInstance();
        return (Provider) library.type(PROVIDER).getConstructor(Provider.class).newInstance(crypto);
    }

    @Override
    public boolean isStandard() {
        return false;
    }

    @Override
    public String describe() {
        return madeHere ? "Bouncy Castle" : "as BCJSSE was registered";
    }

    @Override
    public void check(ContextSettings settings, Identities identities) {
        for (Identity identity : identities.all()) {
            if (madeHere && identity.key().getFormat() == null) {
                throw identity.setting()
                        .error(
                                "The key '" + identity.alias()
                                        + "' can't leave its store, so BCJSSE can't sign with it.",
                                "Use the JDK's provider, or register a BCJSSE that can access the key store.");
            }
        }
    }

    /** One that was registered with no cryptography of its own wants an algorithm that only Bouncy Castle has. */
    @Override
    public @Nullable SecureRandom random() {
        return madeHere || Security.getProviders("SecureRandom.DEFAULT") != null ? null : new SecureRandom();
    }

    @Override
    public X509ExtendedTrustManager trust(X509ExtendedTrustManager manager) {
        return new ReparsingTrustManager(manager);
    }

    @Override
    public Predicate<String> groupTest(SSLContext context) {
        return name -> ClientHelloProbe.offersOnly(
                name, context, engine -> set(ENGINE, engine, "setNamedGroups", List.of(name)), ClientHello::groups);
    }

    @Override
    public Predicate<String> schemeTest(SSLContext context) {
        return name -> ClientHelloProbe.offersOnly(
                name,
                context,
                engine -> set(ENGINE, engine, "setSignatureSchemes", List.of(name)),
                ClientHello::signatureSchemes);
    }

    @Override
    public void prepare(SSLEngine engine, Policy policy) {
        restrict(ENGINE, engine, policy);
    }

    @Override
    public void prepare(SSLSocket socket, Policy policy) {
        restrict(SOCKET, socket, policy);
    }

    /** Left alone, a socket that was connected by an address checks that address, and sends no server name. */
    @Override
    public void setHost(SSLSocket socket, String name) {
        ProviderApi.call(host, socket, name);
    }

    private void restrict(String type, Object connection, Policy policy) {
        set(type, connection, "setNamedGroups", policy.namedGroups());
        set(type, connection, "setSignatureSchemes", policy.signatureSchemes());
    }

    private void set(String type, Object connection, String setter, List<String> names) {
        if (!names.isEmpty()) {
            Object parameters =
                    Objects.requireNonNull(ProviderApi.call(library.method(type, "getParameters"), connection));
            ProviderApi.call(library.method(PARAMETERS, setter, String[].class), parameters, (Object)
                    names.toArray(new String[0]));
            ProviderApi.call(library.method(type, "setParameters", library.type(PARAMETERS)), connection, parameters);
        }
    }
}
