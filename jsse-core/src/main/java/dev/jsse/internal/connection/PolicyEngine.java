package dev.jsse.internal.connection;

import dev.jsse.internal.policy.Policy;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/**
 * An engine that keeps the configured server name, named groups, signature schemes and required client authentication
 * when a library sets its own, as the JDK's HTTP client and Tomcat do, and whose policy follows its mode.
 */
abstract class PolicyEngine extends ForwardingEngine {

    private final ConnectionPolicy policy;

    PolicyEngine(SSLEngine engine, ConnectionPolicy policy) {
        super(engine);
        this.policy = policy;
        policy.enforce(getPeerHost());
    }

    /** The policy of its present mode. */
    public Policy policy() {
        return policy.current();
    }

    @Override
    public void setSSLParameters(SSLParameters parameters) {
        // In two steps, because the caller's parameters may be shared with other connections.
        super.setSSLParameters(parameters);
        if (policy.requiresClientCertificate()) {
            super.setNeedClientAuth(true);
        }
        policy.enforce(getPeerHost());
    }

    @Override
    public void setNeedClientAuth(boolean need) {
        super.setNeedClientAuth(need || policy.requiresClientCertificate());
    }

    @Override
    public void setWantClientAuth(boolean want) {
        if (!policy.requiresClientCertificate()) {
            super.setWantClientAuth(want);
        }
    }

    @Override
    public void setUseClientMode(boolean client) {
        policy.setMode(client, getPeerHost(), () -> super.setUseClientMode(client));
    }
}
