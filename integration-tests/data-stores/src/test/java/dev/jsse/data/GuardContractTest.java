package dev.jsse.data;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.jsse.kit.AdapterRow;
import dev.jsse.kit.App;
import dev.jsse.kit.GuardContract;
import io.r2dbc.spi.ConnectionFactory;
import io.r2dbc.spi.ConnectionFactoryOptions;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.springframework.boot.r2dbc.ConnectionFactoryBuilder;
import org.springframework.cloud.context.scope.refresh.RefreshScope;
import org.springframework.data.mongodb.core.SimpleMongoClientDatabaseFactory;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.data.redis.connection.RedisStandaloneConfiguration;
import org.springframework.data.redis.connection.jedis.JedisClientConfiguration;
import org.springframework.data.redis.connection.jedis.JedisClientConfiguration.JedisClientConfigurationBuilder;
import org.springframework.data.redis.connection.jedis.JedisConnectionFactory;
import org.springframework.data.redis.core.StringRedisTemplate;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.ldap.core.LdapTemplate;
import org.springframework.ldap.core.support.LdapContextSource;
import org.springframework.r2dbc.core.DatabaseClient;
import reactor.core.publisher.Mono;

class GuardContractTest extends GuardContract {

    static Stream<AdapterRow<?>> rows() {
        return Stream.of(
                new AdapterRow<>(
                        "jdbc",
                        DataSource.class,
                        (app, at) -> new DriverManagerDataSource("jdbc:postgresql://" + at.getAuthority() + "/"),
                        (source, at) -> source.getConnection(),
                        JdbcTemplate::new),
                new AdapterRow<>(
                        "ldap",
                        LdapContextSource.class,
                        GuardContractTest::ldap,
                        (source, at) -> source.getContext("cn=a", "b"),
                        LdapTemplate::new),
                new AdapterRow<>(
                        "redis",
                        RedisConnectionFactory.class,
                        GuardContractTest::redis,
                        (factory, at) -> factory.getConnection().ping(),
                        StringRedisTemplate::new),
                new AdapterRow<>(
                        "mongodb",
                        MongoClient.class,
                        GuardContractTest::mongo,
                        (client, at) -> client.getClusterDescription(),
                        client -> new SimpleMongoClientDatabaseFactory(client, "shop")),
                new AdapterRow<>(
                        "r2dbc",
                        ConnectionFactory.class,
                        GuardContractTest::r2dbc,
                        (factory, at) -> Mono.from(factory.create()).subscribe(connection -> {}, failure -> {}),
                        DatabaseClient::create));
    }

    @Override
    protected void awaitTls(String component, Socket client) throws IOException {
        if (component.endsWith("dbc")) {
            SqlWireProtocols.POSTGRES.awaitTls(client);
        }
    }

    @Override
    protected void addRefreshScope(App app) {
        app.registerBean(RefreshScope.class);
    }

    @Override
    protected void refresh(App app) {
        app.getBean(RefreshScope.class).refreshAll();
    }

    private static LdapContextSource ldap(App app, URI at) {
        LdapContextSource source = LdapTest.source("ldaps://" + at.getAuthority());
        source.afterPropertiesSet();
        return source;
    }

    private static RedisConnectionFactory redis(App app, URI at) {
        JedisClientConfigurationBuilder settings = JedisClientConfiguration.builder();
        DataStoreAssertions.tlsFor(app, JedisClientConfigurationBuilder.class).ifPresent(tls -> tls.secure(settings));
        var factory = new JedisConnectionFactory(
                new RedisStandaloneConfiguration(at.getHost(), at.getPort()), settings.build());
        factory.afterPropertiesSet();
        return factory;
    }

    private static MongoClient mongo(App app, URI at) {
        MongoClientSettings.Builder settings = MongoClientSettings.builder()
                .applyConnectionString(new ConnectionString("mongodb://" + at.getAuthority()));
        DataStoreAssertions.tlsFor(app, MongoClientSettings.Builder.class).ifPresent(tls -> tls.secure(settings));
        return app.closing(MongoClients.create(settings.build()));
    }

    static ConnectionFactory r2dbc(App app, URI at) {
        return ConnectionFactoryBuilder.withUrl("r2dbc:postgresql://anyone@" + at.getAuthority() + "/shop")
                .configure(options -> DataStoreAssertions.tlsFor(app, ConnectionFactoryOptions.Builder.class)
                        .ifPresent(tls -> tls.secure(options)))
                .build();
    }
}
