package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Front;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplicationAotProcessor;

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
        Front front = front(postgres ? SqlWires.POSTGRES : SqlWires.MYSQL, SERVER);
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
        Front front = front(MongodbTest.WIRE, SERVER);
        properties.put(MongodbTest.PREFIX + "uri", "mongodb://localhost:" + front.port());
        assertConnects(
                "mongodb", "mongo.listDatabases.first", classPath("boot-mongodb|driver-(core|sync)|bson"), front);
    }

    @Test
    void ldapNeedsNoPool() throws Exception {
        Front front = front(LdapTest.WIRE, SERVER);
        properties.put("spring.ldap.urls", "ldaps://localhost:" + front.port());
        properties.put("spring.ldap.username", LdapTest.ADMIN);
        properties.put("spring.ldap.password", LdapTest.PASSWORD);
        assertConnects("ldap", "ldapContextSource.getReadOnlyContext", classPath("boot-ldap|spring-ldap"), front);
    }

    /** Our customizer is a proxy, which can't be generated as source and must be defined again at start-up. */
    @Test
    void lettuceIsSecuredInAnApplicationBuiltAheadOfTime() throws Exception {
        Front front = redis();
        turnOn("redis");
        String classPath = classPath(REDIS + "lettuce|netty|reactor-core");
        Path sources = folder.resolve("sources");
        Path classes = folder.resolve("classes");
        run(
                classPath,
                SpringApplicationAotProcessor.class.getName(),
                OneClientApplication.class.getName(),
                sources.toString(),
                classes.toString(),
                classes.toString(),
                "test",
                "test");
        classPath = classes + File.pathSeparator + classPath;
        try (Stream<Path> files = Files.walk(sources)) {
            String[] javac = Stream.concat(
                            Stream.of("-proc:none", "-cp", classPath, "-d", classes.toString()),
                            files.map(Path::toString).filter(name -> name.endsWith(".java")))
                    .toArray(String[]::new);
            assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, javac))
                    .isZero();
        }
        properties.put("use", "redisConnectionFactory.getConnection.ping");
        assertThat(run(classPath, "-Dspring.aot.enabled=true", OneClientApplication.class.getName()))
                .contains("AOT-processed");
        assertThat(front.last().client()).isEqualTo("alice");
    }

    private Front redis() {
        Front front = front(RedisContractTest.WIRE, SERVER);
        properties.put("spring.data.redis.url", "redis://localhost:" + front.port());
        return front;
    }

    private void assertConnects(String component, String use, String classPath, Front front) throws Exception {
        turnOn(component);
        properties.put("use", use);
        assertThat(run(classPath, OneClientApplication.class.getName())).doesNotContain("BeanPostProcessorChecker");
        assertThat(front.last().client()).isEqualTo("alice");
    }

    private String run(String classPath, String... arguments) throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command =
                new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", classPath));
        command.addAll(List.of(arguments));
        properties.forEach((key, value) -> command.add("--" + key + "=" + value));
        command.add("--logging.level.root=info");
        Path log = folder.resolve("application.log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        this.<AutoCloseable>closing(process::destroyForcibly);
        int exit = process.waitFor();
        String output = Files.readString(log);
        assertThat(exit).as(() -> output).isZero();
        return output;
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
