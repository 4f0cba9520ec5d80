package dev.jsse.internal.connection;

import dev.jsse.internal.policy.Policy;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/**
 * An engine that keeps the configured server name, named groups and signature schemes when a library sets its own, as
 * the JDK's HTTP client and Tomcat do.
 */
final class PolicyEngine extends ForwardingEngine {

    private final Policy policy;

    PolicyEngine(SSLEngine engine, Policy policy) {
        super(engine);
        this.policy = policy;
        insist();
    }

    @Override
    public void setSSLParameters(SSLParameters parameters) {
        // In two steps, because the caller's parameters may be shared with other connections.
        super.setSSLParameters(parameters);
        insist();
    }

    private void insist() {
        engine().setSSLParameters(policy.insist(engine().getSSLParameters(), getPeerHost()));
    }
}
