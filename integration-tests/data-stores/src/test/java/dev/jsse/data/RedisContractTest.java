package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import dev.jsse.kit.WireProtocol;
import java.net.URI;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.connection.RedisStandaloneConfiguration;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;

/** The client contract for Lettuce and Jedis, with the settings that Boot's factory ends up with. */
@Tag("debian")
class RedisContractTest extends ClientContract {

    static final WireProtocol WIRE = Servers.REDIS::get;

    static Stream<Row> rows() {
        return Stream.of("lettuce", "jedis")
                .map(client -> new Row(
                        "redis",
                        client,
                        WIRE,
                        RedisTest.PARTS,
                        Map.of(
                                "spring.data.redis.client-type", client,
                                // It only agrees with the flag, and gives the JVM's TLS where that is off.
                                "spring.data.redis.ssl.enabled", true,
                                "spring.data.redis.lettuce.pool.enabled", false,
                                "spring.data.redis.jedis.pool.enabled", false),
                        app -> server -> assertThat(RedisTest.ping(likeBoots(app, server)))
                                .isEqualTo("PONG")));
    }

    /** A factory keeps its connections open, so each call makes one. */
    private static RedisConnectionFactory likeBoots(App app, URI server) {
        var address = new RedisStandaloneConfiguration(server.getHost(), server.getPort());
        if (app.getBean(RedisConnectionFactory.class) instanceof LettuceConnectionFactory boots) {
            var lettuce = new LettuceConnectionFactory(address, boots.getClientConfiguration());
            lettuce.afterPropertiesSet();
            app.closing(lettuce::destroy);
            return lettuce;
        }
        var jedis = new JedisConnectionFactory(
                address, app.getBean(JedisConnectionFactory.class).getClientConfiguration());
        jedis.afterPropertiesSet();
        app.closing(jedis::destroy);
        return jedis;
    }
}
