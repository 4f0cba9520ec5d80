package dev.jsse.internal.connection;

import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/**
 * An engine that keeps the configured server name, named groups and signature schemes when a library sets its own, as
 * the JDK's HTTP client and Tomcat do, and whose policy follows its mode.
 */
final class PolicyEngine extends ForwardingEngine {

    private final ConnectionPolicy policy;

    PolicyEngine(SSLEngine engine, ConnectionPolicy policy) {
        super(engine);
        this.policy = policy;
        policy.insist(getPeerHost());
    }

    @Override
    public void setSSLParameters(SSLParameters parameters) {
        // In two steps, because the caller's parameters may be shared with other connections.
        super.setSSLParameters(parameters);
        policy.insist(getPeerHost());
    }

    @Override
    public void setUseClientMode(boolean client) {
        policy.setMode(client, getPeerHost(), () -> super.setUseClientMode(client));
    }
}
