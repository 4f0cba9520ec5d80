package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.components.jsse.SideHandles;
import java.security.KeyStore;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.net.ssl.SSLEngine;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.security.auth.SslEngineFactory;
import org.jspecify.annotations.Nullable;

/**
 * Makes a Kafka client's engines from a side. Kafka makes this class by name, and Boot's properties hold only strings,
 * so a client's settings name the side by a token.
 */
public final class ContextEngines implements SslEngineFactory {

    /**
     * The key of the token. It is one that Kafka defines, because libraries drop all others when they derive a client's
     * settings. Only Kafka's own engine factory reads it, and that fails on a token rather than use the JVM's trust.
     */
    static final String TOKEN = SslConfigs.SSL_PROVIDER_CONFIG;

    private volatile @Nullable TlsSide side;

    @Override
    public void configure(Map<String, ?> settings) {
        side = SideHandles.find(settings.get(TOKEN))
                .orElseThrow(
                        () -> new KafkaException("These settings come from an application that has closed, or lack "
                                + TOKEN + ". Take all of them from a running application's factory."));
    }

    /** The side decides whether the host is checked. */
    @Override
    public SSLEngine createClientSslEngine(String host, int port, String endpointIdentification) {
        SSLEngine engine = Objects.requireNonNull(side).sslContext().createSSLEngine(host, port);
        engine.setUseClientMode(true);
        return engine;
    }

    @Override
    public SSLEngine createServerSslEngine(String host, int port) {
        throw new UnsupportedOperationException("ssl.component.kafka secures clients, not brokers");
    }

    @Override
    public boolean shouldBeRebuilt(Map<String, Object> settings) {
        return false;
    }

    @Override
    public Set<String> reconfigurableConfigs() {
        return Set.of();
    }

    @Override
    public @Nullable KeyStore keystore() {
        return null;
    }

    @Override
    public @Nullable KeyStore truststore() {
        return null;
    }

    @Override
    public void close() {}
}
