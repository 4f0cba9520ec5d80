package dev.jsse.spring.boot.internal.components.redis;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsSide;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.datastore.AbstractDataStoreTls;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocketFactory;
import org.springframework.data.redis.connection.jedis.JedisClientConfigBuilderCustomizer;
import org.springframework.data.redis.connection.jedis.JedisClientConfiguration;
import org.springframework.data.redis.connection.jedis.JedisClientConfiguration.JedisClientConfigurationBuilder;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;
import org.springframework.util.ClassUtils;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.JedisClientConfig;

/** A side as Jedis's socket factory and parameters. */
final class JedisSettings extends AbstractDataStoreTls<JedisClientConfigurationBuilder> {

    /** The factory that belongs with each set of parameters that we have handed out. */
    private static final Map<SSLParameters, SSLSocketFactory> GIVEN = Collections.synchronizedMap(new WeakHashMap<>());

    JedisSettings(TlsComponent tls) {
        super(tls);
    }

    /** Spring Data lets a customizer of Jedis's own builder have the last word, so it is tried on a spare one. */
    @SuppressWarnings("deprecation") // Jedis's newer SslOptions take no context.
    static boolean isSecured(Object factory) {
        JedisClientConfiguration settings = ((JedisConnectionFactory) factory).getClientConfiguration();
        DefaultJedisClientConfig.Builder spare =
                DefaultJedisClientConfig.builder().ssl(settings.isUseSsl());
        settings.getSslSocketFactory().ifPresent(spare::sslSocketFactory);
        settings.getSslParameters().ifPresent(spare::sslParameters);
        settings.getHostnameVerifier().ifPresent(spare::hostnameVerifier);
        String getter = ClassUtils.hasMethod(JedisClientConfiguration.class, "getClientConfigCustomizer")
                ? "getClientConfigCustomizer"
                : "getCustomizer";
        if (BootVersions.get(settings, getter) instanceof Optional<?> customizer && customizer.isPresent()) {
            ((JedisClientConfigBuilderCustomizer) customizer.get()).customize(spare);
        }
        JedisClientConfig result = spare.build();
        SSLSocketFactory ours = GIVEN.get(result.getSslParameters());
        return result.isSsl()
                && ours != null
                && ours.equals(result.getSslSocketFactory())
                && result.getHostnameVerifier() == null
                && result.getSslOptions() == null;
    }

    @Override
    protected void apply(JedisClientConfigurationBuilder builder, TlsSide side) {
        JedisClientConfiguration given = builder.build();
        if (given.getSslSocketFactory().isPresent()) {
            throw conflict("The socket factory");
        }
        if (given.getHostnameVerifier().isPresent()) {
            throw conflict("The host name verifier");
        }
        // For rediss://, Boot sets parameters that only turn the host check on.
        if (given.getSslParameters().filter(JedisSettings::hasRestrictions).isPresent()) {
            throw conflict("The SSLParameters");
        }
        SSLParameters parameters = side.sslContext().getDefaultSSLParameters();
        SSLSocketFactory sockets = side.sslContext().getSocketFactory();
        GIVEN.put(parameters, sockets);
        builder.useSsl().sslSocketFactory(sockets).sslParameters(parameters);
        tls.report("Jedis");
    }

    private static boolean hasRestrictions(SSLParameters parameters) {
        return parameters.getProtocols() != null
                || parameters.getCipherSuites() != null
                || parameters.getServerNames() != null
                || parameters.getAlgorithmConstraints() != null;
    }

    private TlsConfigurationException conflict(String what) {
        return tls.conflict(
                what + " that a customizer or the application gave Jedis", RedisTlsAutoConfiguration.SUBJECT);
    }
}
