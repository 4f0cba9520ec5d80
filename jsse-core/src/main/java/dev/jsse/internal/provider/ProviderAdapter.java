package dev.jsse.internal.provider;

import dev.jsse.internal.handshake.ClientHello;
import dev.jsse.internal.identity.Identities;
import dev.jsse.internal.natives.NativeLibraries;
import dev.jsse.internal.policy.Java20Parameters;
import dev.jsse.internal.policy.Policy;
import dev.jsse.internal.policy.ProviderCapabilities;
import dev.jsse.internal.settings.ContextSettings;
import java.security.Provider;
import java.security.SecureRandom;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;

/** Adapts a provider of TLS to what the JDK does. The defaults are for the JDK's, and for any that we don't know. */
public interface ProviderAdapter extends ProviderCapabilities {

    /** It goes by the provider's class, so it holds however the provider was chosen and whatever it was named. */
    static ProviderAdapter of(Provider provider) {
        return TlsProviders.adapter(provider);
    }

    /** Whether its engines and sockets can be handed to libraries as they are. */
    default boolean isStandard() {
        return true;
    }

    @Override
    default boolean negotiatesUnusableProtocols() {
        return !isStandard();
    }

    /** Whether an engine holds descriptors and native memory until both of its directions are done. */
    default boolean isNative() {
        return false;
    }

    /** The cryptography beneath it, in a few words. */
    default String describe() {
        return NativeLibraries.describe();
    }

    /** Throws if the provider would pass over a setting or a key. */
    default void check(ContextSettings settings, Identities identities) {}

    default X509ExtendedKeyManager keys(X509ExtendedKeyManager manager, Identities identities) {
        return manager;
    }

    default X509ExtendedTrustManager trust(X509ExtendedTrustManager manager) {
        return manager;
    }

    /** For a context that names no source of randomness; null for the provider's own. */
    default @Nullable SecureRandom random() {
        return null;
    }

    /** For a context that has just been initialised. */
    default void prepare(SSLContext context) {}

    /** Empty parameters for a policy to fill. */
    default SSLParameters blankParameters(Policy policy) {
        return new SSLParameters();
    }

    /** Gives a new engine what {@code SSLParameters} can't. Call it before those are set. */
    default void prepare(SSLEngine engine, Policy policy) {}

    /** Likewise for a socket. */
    default void prepare(SSLSocket socket, Policy policy) {}

    /** Runs just before an engine's handshake, when its library has set all that it will. */
    default void beforeHandshake(SSLEngine engine) {}

    /** Likewise for a socket. */
    default void beforeHandshake(SSLSocket socket) {}

    /** Lets go of what a native engine still holds when both of its directions are done. */
    default void releaseBuffers(SSLEngine engine) {}

    /** Tells a client's socket the host that it must check. */
    default void setHost(SSLSocket socket, String host) {}

    /** The groups that it offers when it is given none. Nothing if that is not known. */
    default List<String> defaultGroups(SSLContext context) {
        return isStandard()
                ? Java20Parameters.NAMED_GROUPS.get(context.getDefaultSSLParameters())
                : ClientHelloProbe.offered(context, engine -> {}, ClientHello::groups);
    }
}
