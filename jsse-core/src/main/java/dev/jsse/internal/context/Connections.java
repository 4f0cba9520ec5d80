package dev.jsse.internal.context;

import dev.jsse.internal.policy.Policy;
import java.net.Socket;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * Makes the engines and sockets of one policy from the newest generation. They are the provider's own objects, which
 * libraries and ALPN support expect, except where a client has settings that must be kept from being overwritten.
 */
final class Connections {

    private final Material material;
    private final Policy policy;
    private final SSLParameters withHost;
    private final SSLParameters withoutHost;
    private final boolean insistent;

    Connections(Material material, Policy policy) {
        this.material = material;
        this.policy = policy;
        this.withHost = policy.parameters(true);
        this.withoutHost = policy.parameters(false);
        this.insistent = policy.role() == Policy.Role.CLIENT && policy.insists();
    }

    Policy policy() {
        return policy;
    }

    /** The provider's context of the newest generation. */
    SSLContext provider() {
        return policy.role() == Policy.Role.CLIENT ? material.current().context() : material.serverContext();
    }

    SSLEngine engine(@Nullable String host, int port) {
        SSLEngine engine = provider().createSSLEngine(host, port);
        if (policy.role() != Policy.Role.UNKNOWN) {
            engine.setUseClientMode(policy.role() == Policy.Role.CLIENT);
        }
        engine.setSSLParameters(host == null ? withoutHost : withHost);
        return insistent ? new InsistentEngine(engine, policy) : engine;
    }

    /** The host is null for a socket that is not connected yet. */
    SSLSocket configure(Socket created, @Nullable String host) {
        SSLSocket socket = (SSLSocket) created;
        socket.setSSLParameters(withHost);
        return insistent ? new InsistentSocket(socket, policy, host) : socket;
    }
}
