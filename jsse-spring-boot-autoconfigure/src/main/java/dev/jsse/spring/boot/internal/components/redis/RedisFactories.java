package dev.jsse.spring.boot.internal.components.redis;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.common.ExceptedBeans;
import dev.jsse.spring.boot.internal.components.common.GuardedBeans;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Makes sure that each connection factory was built from secured settings, since none can be changed afterwards. */
final class RedisFactories extends GuardedBeans {

    private static final String CONNECTION = "org.springframework.data.redis.connection.";
    private static final String LETTUCE = CONNECTION + "lettuce.LettuceConnectionFactory";

    RedisFactories(ConfigurableListableBeanFactory beans) {
        super(
                "redis",
                beans,
                BootVersions.present(
                        List.of(CONNECTION + "RedisConnectionFactory", CONNECTION + "ReactiveRedisConnectionFactory"),
                        beans.getBeanClassLoader()),
                "Make it for Lettuce or Jedis, from a builder that you have last passed to the bean"
                        + " DataStoreTls<LettuceClientConfigurationBuilder> or"
                        + " DataStoreTls<JedisClientConfigurationBuilder>, and let no customizer change its TLS");
    }

    @Override
    protected boolean canLeaveBootsAlone() {
        return false;
    }

    @Override
    protected boolean isSecured(Object client, String beanName) {
        if (PrivateAccess.isA(client, LETTUCE) && LettuceSettings.usesUnixSocket(client)) {
            throw tls.error(
                    "The bean '" + beanName + "' connects through a Unix socket, on which Lettuce uses no TLS.",
                    "Give it a host and a port. Or name the bean in " + tls + "." + ExceptedBeans.KEY + ".");
        }
        return PrivateAccess.isA(client, LETTUCE)
                ? LettuceSettings.isSecured(client)
                : PrivateAccess.isA(client, CONNECTION + "jedis.JedisConnectionFactory")
                        && JedisSettings.isSecured(client);
    }
}
