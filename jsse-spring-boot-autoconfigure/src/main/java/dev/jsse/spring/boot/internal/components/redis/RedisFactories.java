package dev.jsse.spring.boot.internal.components.redis;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes sure that each connection factory was built from secured settings, since none can be changed afterwards. */
record RedisFactories(TlsComponent tls, @Nullable ClassLoader loader) implements TlsClientAdapter {

    private static final String REDIS = "org.springframework.data.redis.";
    private static final List<String> FACTORIES =
            List.of(REDIS + "connection.RedisConnectionFactory", REDIS + "connection.ReactiveRedisConnectionFactory");

    @Override
    public List<Class<?>> types() {
        return BootVersions.present(FACTORIES, loader);
    }

    @Override
    public List<String> holderPackages() {
        return List.of(REDIS);
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        if (!PrivateAccess.isA(client, REDIS + "connection.lettuce.LettuceConnectionFactory")) {
            return PrivateAccess.isA(client, REDIS + "connection.jedis.JedisConnectionFactory")
                    && JedisSettings.isSecured(client);
        }
        if (LettuceSettings.usesUnixSocket(client)) {
            throw tls.error(
                    "The bean '" + bean.name() + "' connects through a Unix socket, on which Lettuce uses no TLS.",
                    "Give it a host and a port. Or name the bean in " + tls + ".except.");
        }
        return LettuceSettings.isSecured(client);
    }

    @Override
    public boolean canExceptBootBeans() {
        return false;
    }

    @Override
    public String advice() {
        return "Make it for Lettuce or Jedis, from a builder that you have last passed to the bean"
                + " DataStoreTls<LettuceClientConfigurationBuilder> or DataStoreTls<JedisClientConfigurationBuilder>,"
                + " and let no customizer change its TLS.";
    }
}
