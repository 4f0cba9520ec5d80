package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.OwnJvm;
import dev.jsse.kit.TlsTerminator;
import java.io.File;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A real application in a JVM of its own, with all of Boot's auto-configurations and only one store's jars. */
@Tag("debian")
class WholeApplicationTest extends ClientTest {

    /** Whatever belongs to any store. A case names the part of it that its application has. */
    private static final String OPTIONAL = ".*(jdbc|Hikari|dbcp|h2|postgres|mariadb|mysql|flyway|liquibase|r2dbc|redis"
            + "|lettuce|jedis|mongo|bson|ldap|netty|reactor|spring-data|boot-data|boot-sql|commons-pool).*";

    private static final String REDIS = "redis-|data-commons|data-keyvalue|";

    @ParameterizedTest
    @CsvSource({
        "postgresql, spring-jdbc|boot-jdbc|boot-sql|Hikari|^postgresql",
        "mariadb, spring-jdbc|boot-jdbc|boot-sql|Hikari|mariadb-java",
        "mysql, spring-jdbc|boot-jdbc|boot-sql|Hikari|mysql-connector"
    })
    void jdbcNeedsNoOtherDriver(String driver, String jars) throws Exception {
        boolean postgres = driver.equals("postgresql");
        TlsTerminator front = front(postgres ? SqlWireProtocols.POSTGRES : SqlWireProtocols.MYSQL, SERVER);
        properties.put(
                "spring.datasource.url",
                "jdbc:" + driver + "://localhost:" + front.port() + (postgres ? "/postgres" : "/") + "?user=anyone");
        assertConnects("jdbc", "dataSource.getConnection", classPath(jars), front);
    }

    @Test
    void jedisNeedsNeitherLettuceNorNetty() throws Exception {
        assertConnects(
                "redis", "redisConnectionFactory.getConnection.ping", classPath(REDIS + "jedis|commons-pool"), redis());
    }

    @Test
    void mongodbNeedsNeitherNettyNorSpringData() throws Exception {
        TlsTerminator front = front(MongodbTest.WIRE, SERVER);
        properties.put(MongodbTest.PREFIX + "uri", "mongodb://localhost:" + front.port());
        assertConnects(
                "mongodb", "mongo.listDatabases.first", classPath("boot-mongodb|driver-(core|sync)|bson"), front);
    }

    @Test
    void ldapNeedsNoPool() throws Exception {
        TlsTerminator front = front(LdapTest.WIRE, SERVER);
        properties.put("spring.ldap.urls", "ldaps://localhost:" + front.port());
        properties.put("spring.ldap.username", LdapTest.ADMIN);
        properties.put("spring.ldap.password", LdapTest.PASSWORD);
        assertConnects("ldap", "ldapContextSource.getReadOnlyContext", classPath("boot-ldap|spring-ldap"), front);
    }

    /** Our customizer is a proxy, which can't be generated as source and must be defined again at start-up. */
    @Test
    void lettuceIsSecuredInAnApplicationBuiltAheadOfTime() throws Exception {
        TlsTerminator front = redis();
        turnOn("redis");
        properties.put("use", "redisConnectionFactory.getConnection.ping");
        new OwnJvm(this, classPath(REDIS + "lettuce|netty|reactor-core")).runAheadOfTime(OneClientApplication.class);
        assertThat(front.last().client()).isEqualTo("alice");
    }

    private TlsTerminator redis() {
        TlsTerminator front = front(RedisContractTest.WIRE, SERVER);
        properties.put("spring.data.redis.url", "redis://localhost:" + front.port());
        return front;
    }

    private void assertConnects(String component, String use, String classPath, TlsTerminator front) throws Exception {
        turnOn(component);
        properties.put("use", use);
        assertThat(new OwnJvm(this, classPath).run(OneClientApplication.class))
                .doesNotContain("BeanPostProcessorChecker");
        assertThat(front.last().client()).isEqualTo("alice");
    }

    private static String classPath(String wanted) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> {
                    String name = new File(entry).getName();
                    return !name.matches(OPTIONAL)
                            || Pattern.compile(wanted).matcher(name).find();
                })
                .collect(Collectors.joining(File.pathSeparator));
    }
}
