package dev.jsse.spring.boot.internal.components.http5;

import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import org.apache.hc.core5.concurrent.FutureCallback;
import org.apache.hc.core5.net.NamedEndpoint;
import org.apache.hc.core5.reactor.ssl.SSLBufferMode;
import org.apache.hc.core5.reactor.ssl.SSLSessionInitializer;
import org.apache.hc.core5.reactor.ssl.SSLSessionVerifier;
import org.apache.hc.core5.reactor.ssl.TlsDetails;
import org.apache.hc.core5.reactor.ssl.TransportSecurityLayer;
import org.apache.hc.core5.util.Timeout;
import org.jspecify.annotations.Nullable;

/**
 * Closes the engine of a failed handshake, which has the failure reported at once. Apache's asynchronous client leaves
 * the engine open when the server hangs up.
 */
record EngineClosingLayer(TransportSecurityLayer layer) implements TransportSecurityLayer {

    @Override
    public void startTls(
            SSLContext context,
            NamedEndpoint endpoint,
            SSLBufferMode buffers,
            SSLSessionInitializer initializer,
            SSLSessionVerifier verifier,
            Timeout timeout) {
        startTls(context, endpoint, buffers, initializer, verifier, timeout, null);
    }

    @Override
    public void startTls(
            SSLContext context,
            NamedEndpoint endpoint,
            SSLBufferMode buffers,
            SSLSessionInitializer initializer,
            SSLSessionVerifier verifier,
            Timeout timeout,
            @Nullable FutureCallback<TransportSecurityLayer> callback) {
        Outcome outcome = new Outcome(callback);
        SSLSessionInitializer remembering = (peer, engine) -> {
            outcome.engine = engine;
            initializer.initialize(peer, engine);
        };
        layer.startTls(context, endpoint, buffers, remembering, verifier, timeout, outcome);
    }

    @Override
    public @Nullable TlsDetails getTlsDetails() {
        return layer.getTlsDetails();
    }

    private static final class Outcome implements FutureCallback<TransportSecurityLayer> {

        private final @Nullable FutureCallback<TransportSecurityLayer> callback;
        private volatile @Nullable SSLEngine engine;

        Outcome(@Nullable FutureCallback<TransportSecurityLayer> callback) {
            this.callback = callback;
        }

        @Override
        public void completed(TransportSecurityLayer secured) {
            if (callback != null) {
                callback.completed(secured);
            }
        }

        @Override
        public void failed(Exception failure) {
            SSLEngine failed = engine;
            if (failed != null) {
                failed.closeOutbound();
            }
            if (callback != null) {
                callback.failed(failure);
            }
        }

        @Override
        public void cancelled() {
            if (callback != null) {
                callback.cancelled();
            }
        }
    }
}
