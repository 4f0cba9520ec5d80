package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.spring.boot.data.DataStoreTls;
import dev.jsse.testing.PlainJsse;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.SslOptions;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.data.redis.connection.RedisConnection;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.connection.RedisSocketConfiguration;
import org.springframework.data.redis.connection.RedisStandaloneConfiguration;
import org.springframework.data.redis.connection.jedis.JedisClientConfiguration;
import org.springframework.data.redis.connection.jedis.JedisClientConfiguration.JedisClientConfigurationBuilder;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration;
import org.springframework.data.redis.connection.lettuce.LettuceClientConfiguration.LettuceClientConfigurationBuilder;
import org.springframework.data.redis.connection.lettuce.LettuceConnectionFactory;
import redis.clients.jedis.DefaultJedisClientConfig;
import redis.clients.jedis.Jedis;

/** Boot's connection factory, the application's own, and who else may set their TLS. */
class RedisTest extends ClientTest {

    static final String PARTS = "(Data)?Redis";

    static String ping(RedisConnectionFactory factory) {
        try (RedisConnection connection = factory.getConnection()) {
            return connection.ping();
        }
    }

    @Tag("debian")
    @ParameterizedTest
    @CsvSource({"lettuce, redis", "lettuce, rediss", "jedis, redis", "jedis, rediss"})
    void theFlagAloneEnablesTls(String client, String scheme) {
        properties.put("spring.data.redis.client-type", client);
        properties.put("spring.data.redis.url", scheme + "://localhost:" + Servers.REDIS_TLS.get());
        assertThat(ping(boot())).isEqualTo("PONG");

        trust(FOREIGN_CA);
        assertThatThrownBy(() -> ping(boot())).hasStackTraceContaining("Refused the server");
    }

    @Tag("debian")
    @ParameterizedTest
    @ValueSource(strings = {"lettuce", "jedis"})
    void aServerWithoutTlsIsRefused(String client) {
        // A real one waits in silence for the rest of what it takes for a command.
        Loopback plain = closing(new Loopback().serve(peer -> {
            peer.getInputStream().read();
            Loopback.writeLine(peer, "+PONG");
            peer.getInputStream().readAllBytes();
        }));
        properties.put("spring.data.redis.client-type", client);
        properties.put("spring.data.redis.url", "redis://localhost:" + plain.port());
        assertThatThrownBy(() -> ping(boot())).hasStackTraceContaining("SSL");
        assertThat(plain.connections()).isPositive();
    }

    @Tag("debian")
    @Test
    void sentinelsAndClustersAreReachedWithTheContext() {
        config("client-parameters.hostname-verification", false);
        int sentinel = Servers.redisWithTls("sentinel monitor main 127.0.0.1 " + Servers.REDIS_TLS.get() + " 1");
        int node = Servers.redisWithTls("cluster-enabled yes\ntls-cluster yes\ncluster-port " + Servers.freePort()
                + "\ncluster-announce-ip 127.0.0.1");
        try (var admin = new Jedis(
                "localhost",
                node,
                DefaultJedisClientConfig.builder()
                        .ssl(true)
                        .sslSocketFactory(PlainJsse.context(ALICE, CA).getSocketFactory())
                        .build())) {
            admin.clusterAddSlotsRange(0, 16383);
        }
        for (String client : List.of("lettuce", "jedis")) {
            properties.keySet().removeIf(key -> key.startsWith("spring.data.redis"));
            properties.put("spring.data.redis.client-type", client);
            properties.put("spring.data.redis.ssl.enabled", true);
            properties.put("spring.data.redis.cluster.nodes", "localhost:" + node);
            assertThat(ping(boot())).isEqualTo("PONG");

            properties.remove("spring.data.redis.cluster.nodes");
            properties.put("spring.data.redis.sentinel.master", "main");
            properties.put("spring.data.redis.sentinel.nodes", "localhost:" + sentinel);
            assertThat(ping(boot())).isEqualTo("PONG");
        }
    }

    @Tag("debian")
    @Test
    void aSecondFactoryHasAContextOfItsOwn() {
        DataStoreAssertions.otherContext(this);
        TlsTerminator front = front(RedisContractTest.WIRE, SERVER);
        var address = new RedisStandaloneConfiguration("localhost", front.port());
        ping(own(app -> new LettuceConnectionFactory(
                address,
                lettuce(app)
                        .secure(LettuceClientConfiguration.builder(), DataStoreAssertions.other(app))
                        .build())));
        ping(own(app -> new JedisConnectionFactory(
                address,
                jedis(app)
                        .secure(JedisClientConfiguration.builder(), DataStoreAssertions.other(app))
                        .build())));
        assertThat(front.visits()).hasSize(2).allMatch(visit -> visit.client().equals("bob"));
    }

    @Test
    void aConflictingSettingStopsStartUp() {
        properties.put("spring.data.redis.ssl.enabled", false);
        assertStops(() -> start("redis"), "redis", "spring.data.redis.ssl.enabled");
        properties.put("spring.data.redis.ssl.enabled", true);
        properties.put("spring.data.redis.ssl.bundle", "global-client");
        assertStops(() -> start("redis"), "redis", "spring.data.redis.ssl.bundle");
        properties.remove("spring.data.redis.ssl.bundle");

        var trustsAll = ClientOptions.builder()
                .sslOptions(SslOptions.builder()
                        .trustManager(InsecureTrustManagerFactory.INSTANCE)
                        .build())
                .build();
        assertStops(
                () -> start(
                        "redis",
                        PARTS,
                        app -> DataStoreAssertions.<LettuceClientConfigurationBuilder>customizer(
                                app,
                                "data.redis",
                                "LettuceClientConfigurationBuilderCustomizer",
                                builder -> builder.clientOptions(trustsAll))),
                "redis",
                "The SslOptions");

        App app = start("redis");
        var lettuce = LettuceClientConfiguration.builder();
        lettuce.useSsl().disablePeerVerification();
        assertStops(() -> lettuce(app).secure(lettuce), "redis", "verify mode NONE");
        lettuce.useSsl().startTls();
        assertStops(() -> lettuce(app).secure(lettuce), "redis", "startTls");
        var jedis = JedisClientConfiguration.builder();
        jedis.useSsl().hostnameVerifier((host, session) -> true);
        assertStops(() -> jedis(app).secure(jedis), "redis", "host name verifier");
        jedis.useSsl().sslSocketFactory((SSLSocketFactory) SSLSocketFactory.getDefault());
        assertStops(() -> jedis(app).secure(jedis), "redis", "socket factory");
    }

    /** Boot 3.5 keeps the bundle with the topology. */
    @Test
    void aBundleInTheApplicationsDetailsStopsStartUp() {
        String details = DataStoreAssertions.BOOT_3 ? "RedisConnectionDetails" : "DataRedisConnectionDetails";
        Map<String, Object> bundle = Map.of("getSslBundle", SslBundle.systemDefault());
        Map<String, Object> answers = DataStoreAssertions.BOOT_3
                ? Map.of("getStandalone", DataStoreAssertions.answering("data.redis", details + "$Standalone", bundle))
                : bundle;
        assertStops(
                () -> start("redis", PARTS, app -> DataStoreAssertions.details(app, "data.redis", details, answers)),
                "redis",
                "The bundle of the bean 'own'");
    }

    @Test
    void aUnixSocketStopsStartUpUnlessItsBeanIsExcepted() {
        var socket = new RedisSocketConfiguration(folder.resolve("redis.sock").toString());
        assertStops(
                () -> own(app -> new LettuceConnectionFactory(
                        socket,
                        lettuce(app)
                                .secure(LettuceClientConfiguration.builder())
                                .build())),
                "redis",
                "Unix socket");

        properties.put("ssl.component.redis.except", "own");
        assertThat(own(app -> new LettuceConnectionFactory(socket))).isInstanceOf(LettuceConnectionFactory.class);
    }

    @Test
    void aFactoryThatOurHookMissedStopsStartUp() {
        properties.put("ssl.component.redis.except", "redisConnectionFactory");
        assertStops(this::boot, "redis", "Boot's own bean");

        var address = new RedisStandaloneConfiguration("localhost", 1);
        assertStops(() -> own(app -> new LettuceConnectionFactory(address)), "redis", "'own'");
        assertStops(() -> own(app -> new JedisConnectionFactory(address)), "redis", "'own'");
        assertStops(
                () -> own(app -> new LettuceConnectionFactory(
                        address,
                        lettuce(app)
                                .secure(LettuceClientConfiguration.builder())
                                .clientOptions(ClientOptions.create())
                                .build())),
                "redis",
                "'own'");
        assertStops(
                () -> own(app -> new JedisConnectionFactory(
                        address,
                        jedis(app)
                                .secure(JedisClientConfiguration.builder())
                                .customize(jedisOwn -> jedisOwn.ssl(false))
                                .build())),
                "redis",
                "'own'");
    }

    private RedisConnectionFactory boot() {
        return start("redis", PARTS, app -> {}).getBean(RedisConnectionFactory.class);
    }

    private RedisConnectionFactory own(Function<App, RedisConnectionFactory> factory) {
        return start(
                        "redis",
                        App.NO_PARTS,
                        app -> app.registerBean("own", RedisConnectionFactory.class, () -> factory.apply(app)))
                .getBean(RedisConnectionFactory.class);
    }

    private static DataStoreTls<LettuceClientConfigurationBuilder> lettuce(App app) {
        return DataStoreAssertions.tlsFor(app, LettuceClientConfigurationBuilder.class)
                .orElseThrow();
    }

    private static DataStoreTls<JedisClientConfigurationBuilder> jedis(App app) {
        return DataStoreAssertions.tlsFor(app, JedisClientConfigurationBuilder.class)
                .orElseThrow();
    }
}
