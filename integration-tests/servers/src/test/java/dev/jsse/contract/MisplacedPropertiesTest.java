package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.SSLContextParameters;
import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Opcodes;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.FileSystemResource;

/** A key that would be dropped stops start-up, and one of someone else's changes nothing. */
@ExtendWith(OutputCaptureExtension.class)
class MisplacedPropertiesTest extends ServerContract {

    private static final String AUTHENTICATION = "server-parameters.client-authentication";
    private static final String FLAG = "component.tomcat.use-global-ssl-context-parameters";
    private static final String SECRET = "ab${q9}cd";

    private final Map<String, Object> variables = new HashMap<>();
    private final List<Class<?>> sources = new ArrayList<>(List.of(PeerApplication.class));
    private ClassLoader loader = getClass().getClassLoader();

    /** The control of all that follow: the same keys in their right places, among many that only look like ours. */
    @OncePerBootVersion
    void theRightKeysHoldAmongThoseOfOthers(ServerVariant pair, CapturedOutput log) throws IOException {
        addCamel();
        sources.addAll(List.of(Placeholders.class, OwnParameters.class));
        TestFiles.write(keys, TestFiles.keyStore("JKS", SECRET, SERVER));
        config("key-managers.key-password", "{{PW}}");
        variables.putAll(Map.of(
                "PW", SECRET,
                "SSL_CONFIG_SERVERPARAMETERS_CLIENTAUTHENTICATION", "require",
                "SSL_CONFIG_SERVICE_HOST", "10.0.0.1",
                "SSL_CONFIG_PORT", "tcp://10.0.0.1:443",
                "SSL_CONFIG_PORT_443_TCP", "tcp://10.0.0.1:443",
                "SSL_ENABLED", "false",
                "SSL_CHECK", "true"));
        try (RunningServer server = run(
                pair,
                file(
                        "application.properties",
                        "ssl." + FLAG + "=true",
                        "ssl.keystore.path=/mine",
                        "tls.key-managers.key-password=mine",
                        "jsse.enableSNIExtension=true",
                        "camel.component.jdbc.use-global-ssl-context-parameters=true"),
                placeholders("ssl." + FLAG + "=true"))) {
            assertThat(client(ALICE).get(server.port()).body()).isEqualTo("alice");
            client(null).assertRefused(server.port());
            assertThat(server.application().getBean(TlsContexts.class).ofComponent("jdbc"))
                    .isEmpty();
        }
        assertThat(log).doesNotContain("q9", "does not read");
    }

    @OncePerBootVersion
    void aKeyUnderANearPrefixOrInTheWrongSpellingStopsStartUp(ServerVariant pair) {
        properties.put("ssl." + FLAG, true);
        String meant = "Did you mean ssl.config." + AUTHENTICATION + "?";
        assertStops(pair, file("a.properties", "ssl." + AUTHENTICATION + "=require"), "a.properties", meant);
        assertStops(
                pair,
                file("b.properties", "SSL_CONFIG_SERVERPARAMETERS_CLIENTAUTHENTICATION=require"),
                "environment variable",
                meant);
        assertStops(pair, "--ssl.config.server-parameters.client-auht=require", meant);
        assertStops(pair, "-Dssl.config." + AUTHENTICATION + "=require", "two dashes");
    }

    @Tag("slow")
    @OncePerBootVersion
    void aBlockIndentedBelowBootsStopsStartUp(ServerVariant pair) {
        for (String boots : List.of("spring", "server")) {
            assertStops(
                    pair,
                    file("application.yml", boots + ":", "  ssl:", "    " + FLAG + ": true"),
                    boots + ".ssl." + FLAG,
                    "Did you mean ssl." + FLAG + "?");
        }
    }

    @Tag("slow")
    @OncePerBootVersion
    void aFileThatOnlyAPlaceholderConfigurerLoadsStopsStartUp(ServerVariant pair) {
        sources.add(Placeholders.class);
        assertStops(pair, placeholders("ssl." + FLAG + "=true"), "ssl." + FLAG, "spring.config.import");
        config(AUTHENTICATION, "${mode:none}");
        assertStops(pair, placeholders("mode=require"), AUTHENTICATION, "names mode", "spring.config.import");
    }

    @OncePerBootVersion
    void camelsSpellingOfTheFlagStopsStartUpOnceCamelIsThere(ServerVariant pair) throws IOException {
        addCamel();
        assertStops(pair, "--camel." + FLAG + "=true", "Camel is on the class path", "Write ssl." + FLAG);
    }

    @Tag("slow")
    @OncePerBootVersion
    void aSecretWithBracesIsNeverPrinted(ServerVariant pair, CapturedOutput log) {
        variables.put("PW", SECRET);
        assertStops(pair, "--ssl.config.key-managers.key-store.password={{PW}}", "password");
        assertThat(log).contains("APPLICATION FAILED TO START").doesNotContain("q9");
    }

    @Tag("slow")
    @OncePerBootVersion
    void switchedOffNoKeyIsJudgedAndNoComponentIsOn(ServerVariant pair) throws IOException {
        config("key-managers.key-store.resource", "nowhere.p12");
        config("typo", "${missing}");
        try (RunningServer server = run(pair, "--ssl." + FLAG + "=true", "--jsse.enabled=false")) {
            assertThat(HttpsProbe.plainText(server.port(), "/peer")).contains(PeerApplication.NOBODY);
        }
    }

    private void assertStops(ServerVariant pair, String argument, String... words) {
        assertThatThrownBy(() -> run(pair, argument).close()).satisfies(failure -> {
            Throwable ours = failure;
            while (!(ours instanceof TlsConfigurationException) && ours.getCause() != null) {
                ours = ours.getCause();
            }
            assertThat(ours).isInstanceOf(TlsConfigurationException.class).hasMessageContainingAll(words);
        });
    }

    private RunningServer run(ServerVariant pair, String... arguments) {
        ConfigurableApplicationContext application = new SpringApplicationBuilder(sources.toArray(Class<?>[]::new))
                .web(pair.type())
                .resourceLoader(new DefaultResourceLoader(loader))
                .environment(new StandardEnvironment() {
                    @Override
                    public Map<String, Object> getSystemEnvironment() {
                        return variables;
                    }
                })
                .properties(properties)
                .properties(
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "spring.main.banner-mode=off",
                        "spring.main.lazy-initialization=true")
                .registerShutdownHook(false)
                .run(arguments);
        return new RunningServer(application, List.of(), List.of());
    }

    /** Writes a configuration file, and gives the argument that loads it. */
    private String file(String name, String... lines) {
        return "--spring.config.location=" + write(name, lines).toUri();
    }

    private String placeholders(String line) {
        return "--placeholders=" + write("placeholders.properties", line);
    }

    private Path write(String name, String... lines) {
        return TestFiles.write(folder.resolve(name), String.join("\n", lines));
    }

    /** The class by which camel-api shows itself. */
    private void addCamel() throws IOException {
        ClassWriter camel = new ClassWriter(0);
        camel.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "org/apache/camel/CamelContext", null, "java/lang/Object", null);
        Path classes = folder.resolve("classes");
        TestFiles.write(
                Files.createDirectories(classes.resolve("org/apache/camel")).resolve("CamelContext.class"),
                camel.toByteArray());
        loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, loader);
    }

    static class Placeholders {

        @Bean
        static PropertySourcesPlaceholderConfigurer placeholders(Environment environment) {
            PropertySourcesPlaceholderConfigurer configurer = new PropertySourcesPlaceholderConfigurer();
            configurer.setLocation(new FileSystemResource(environment.getRequiredProperty("placeholders")));
            return configurer;
        }
    }

    static class OwnParameters {

        @Bean
        @ConfigurationProperties("tls")
        SSLContextParameters mine() {
            return new SSLContextParameters();
        }
    }
}
