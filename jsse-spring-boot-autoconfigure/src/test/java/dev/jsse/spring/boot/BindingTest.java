package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.ClientAuthentication;
import dev.jsse.SSLContextParameters;
import dev.jsse.TlsSide;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLHandshakeException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Opcodes;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.env.PropertySourceLoader;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;

/** Every way to write a setting gives the same context, and every mistake stops start-up. */
class BindingTest extends StarterTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ssl.config.cipher-suites=A, B",
                "ssl.config.cipher-suites[0]=A;ssl.config.cipher-suites[1]=B",
                "ssl.config.cipherSuites.cipherSuite=A,B",
                "ssl.config.cipher-suites.cipher-suite[0]=A;ssl.config.cipher-suites.cipher-suite[1]=B",
                "camel.ssl.config.cipher-suites.cipher-suite[0]=A;camel.ssl.config.cipher-suites.cipher-suite[1]=B",
                "ssl.config.cipher-suites=${both};both=A,B",
                "ssl.config.cipher-suites={{missing:A,B}}",
                "ssl.config.cipher-suites=A,B;camel.ssl.config.cipher-suites=B",
                "ssl.config.cipher-suites=A,B;ssl.config.cipher-suites.cipher-suite=B"
            })
    void aListBindsInEverySpellingAndOursWins(String properties) {
        runner.withPropertyValues(properties
                        .replace("A", "@1")
                        .replace("B", AES_128)
                        .replace("@1", AES_256)
                        .split(";"))
                .run(application -> assertThat(globalOf(application).client().cipherSuites())
                        .containsExactly(AES_256, AES_128));
    }

    @Test
    void aFileWrittenForCamelWorks() {
        runner.withPropertyValues(material("camel.ssl.config"))
                .withPropertyValues(
                        "camel.ssl.config.secure-socket-protocols.secure-socket-protocol[0]=TLSv1.2",
                        "camel.ssl.config.client-parameters.sni-host-name=a.test",
                        "camel.ssl.config.server-parameters.client-authentication=REQUIRE",
                        "camel.component.netty" + FLAG + "=true",
                        "component.jetty" + FLAG + "=true",
                        "camel.component.tomcat" + FLAG + "=true",
                        "ssl.component.tomcat" + FLAG + "=false",
                        "camel.component.kafka" + FLAG + "=false",
                        "camel.component.netty.keep-alive=true")
                .run(application -> {
                    TlsContexts contexts = application.getBean(TlsContexts.class);
                    assertThat(Stream.of("netty", "jetty", "tomcat")
                                    .filter(name -> contexts.ofComponent(name).isPresent()))
                            .containsExactly("netty", "jetty");
                    assertThat(globalOf(application).client().sniHostNames()).containsExactly("a.test");
                    SSLContext server = globalOf(application).server().sslContext();
                    assertThat(Handshake.between(PlainJsse.context(SERVER, CA), server)
                                    .protocol())
                            .isEqualTo("TLSv1.2");
                    assertThatThrownBy(() -> Handshake.between(PlainJsse.context(null, CA), server))
                            .isInstanceOf(SSLHandshakeException.class);
                });
    }

    @Test
    void camelsKeysAreLeftToCamelWhenItIsThere() {
        ClassLoader withCamel = new ClassLoader(getClass().getClassLoader()) {
            @Override
            public Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                if (!name.equals("org.apache.camel.CamelContext")) {
                    return super.loadClass(name, resolve);
                }
                ClassWriter writer = new ClassWriter(0);
                writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name.replace('.', '/'), null, "java/lang/Object", null);
                return Objects.requireNonNullElseGet(
                        findLoadedClass(name),
                        () -> defineClass(name, writer.toByteArray(), 0, writer.toByteArray().length));
            }
        };
        runner.withClassLoader(withCamel)
                .withPropertyValues("camel.ssl.config.anything=1", "camel.component.netty" + FLAG + "=true")
                .run(application -> assertThat(application).hasNotFailed().doesNotHaveBean(SSLContextParameters.class));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "_"})
    void environmentVariablesWorkWithOrWithoutAnUnderscoreForEachDash(String dash) {
        Map<String, Object> variables = new HashMap<>();
        Map.of(
                        "SSL_CONFIG_KEY-MANAGERS_KEY-STORES_0_RESOURCE",
                        keys,
                        "SSL_CONFIG_KEY-MANAGERS_KEY-STORES_0_PASSWORD",
                        TestFiles.PASSWORD,
                        "SSL_CONFIG_CIPHER-SUITES-FILTER_INCLUDE",
                        ".*ECDSA.*_AES_25[0-9]{1,2}_GCM.*",
                        "SSL_CONFIG_SECURE-SOCKET-PROTOCOLS_0",
                        "TLSv1.2",
                        "SSL_CONFIG_SECURE-SOCKET-PROTOCOL",
                        "TLS",
                        "SSL_COMPONENT_NETTY_USE-GLOBAL-SSL-CONTEXT-PARAMETERS",
                        "true",
                        "SSL_COMPONENT_JETTY_SSL-CONTEXT-PARAMETERS-REF",
                        "my-partner",
                        "SSL_CONTEXTS_MY-PARTNER_SESSION-TIMEOUT",
                        "90",
                        "SSL_CERT_FILE",
                        "/none/of/ours",
                        "SSL",
                        "true")
                .forEach((name, value) -> variables.put(name.replace("-", dash), value.toString()));
        withVariables(
                        runner.withPropertyValues(
                                "ssl.contexts.my-partner.session-timeout=1",
                                "ssl.config.secure-socket-protocols=TLSv1.3,TLSv1.2"),
                        variables)
                .run(application -> {
                    TlsContexts contexts = application.getBean(TlsContexts.class);
                    assertThat(Handshake.between(
                                            PlainJsse.context(null, CA),
                                            contexts.ofComponent("netty")
                                                    .orElseThrow()
                                                    .server()
                                                    .sslContext())
                                    .suite())
                            .isEqualTo(AES_256);
                    assertThat(globalOf(application).server().protocols()).containsExactly("TLSv1.2");
                    assertThat(contexts.ofComponent("jetty")
                                    .orElseThrow()
                                    .client()
                                    .sessionTimeout())
                            .contains(Duration.ofSeconds(90));
                });
    }

    @Test
    void placeholdersOfBothKindsWorkInTextEnumsNumbersAndFlags() {
        global(
                        "ssl.config.key-managers.key-store.password={{secret}}",
                        "secret=" + TestFiles.PASSWORD,
                        "ssl.config.server-parameters.client-authentication={{mode:want}}",
                        "ssl.config.session-timeout=${minutes:2}m",
                        "ssl.component.netty" + FLAG + "={{on:true}}")
                .run(application -> {
                    TlsSide server = application
                            .getBean(TlsContexts.class)
                            .ofComponent("netty")
                            .orElseThrow()
                            .server();
                    assertThat(server.clientAuthentication()).isEqualTo(ClientAuthentication.WANT);
                    assertThat(server.sessionTimeout()).contains(Duration.ofMinutes(2));
                });
    }

    @Test
    void aSourceThatCannotListItsKeysIsAsked() {
        global().withInitializer(application -> application
                        .getEnvironment()
                        .getPropertySources()
                        .addFirst(new PropertySource<Object>("vault") {
                            @Override
                            public Object getProperty(String name) {
                                return name.equals("ssl.config.server-parameters.client-authentication")
                                        ? "require"
                                        : null;
                            }
                        }))
                .run(application -> assertThat(globalOf(application).server().clientAuthentication())
                        .isEqualTo(ClientAuthentication.REQUIRE));
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                mistake(
                        "ssl.config.key-managers.key-store.pasword=hunter2",
                        "Did you mean ssl.config.key-managers.key-store.password?"),
                mistake(
                        "ssl.config.key-manager.key-password=hunter2",
                        "Did you mean ssl.config.key-managers.key-password?"),
                mistake(
                        "ssl.config.client-authentication=require",
                        "Did you mean ssl.config.server-parameters.client-authentication?"),
                mistake("ssl.contexts.partner.cert-alais=a", "Did you mean ssl.contexts.partner.cert-alias?"),
                mistake(
                        "ssl.component.tomcats.use-global-ssl-context-parameters=true",
                        "Did you mean ssl.component.tomcat.use-global"),
                mistake("ssl.components.tomcat" + FLAG + "=true", "Did you mean ssl.component.tomcat.use-global"),
                mistake("ssl.tomcat" + FLAG + "=true", "Did you mean ssl.component.tomcat.use-global"),
                mistake("ssl.component.jetty.port=1", "unknown"),
                mistake("camel.ssl.config.cert-alais=a", "ssl.config.cert-alias"),
                mistake("camel.component.kafka.use-global-ssl-context-parameters=true", "unknown"),
                mistake("ssl.config.trust-managers.key-store=ca.pem", "set resource below it"),
                mistake("ssl.config.cert-alias.name=a", "ssl.config.cert-alias", "takes one value"),
                mistake(
                        "ssl.config.key-managers.key-stores.password=hunter2",
                        "ssl.config.key-managers.key-stores",
                        "takes a list"),
                mistake(
                        "ssl.config.key-managers.key-stores[1].password=hunter2",
                        "ssl.config.key-managers.key-stores",
                        "Item 0 is missing"),
                mistake("ssl.config.cipher-suites=A;ssl.config.cipher-suites[0]=B", "both as text and by index"),
                mistake("ssl.config.server-parameters.client-authentication=need", "[none, want, require]"),
                mistake("ssl.config.server-parameters.client-authentication=${MODE:}", "empty"),
                mistake("ssl.config.client-parameters.allowed-peers=${PEERS:}", "The list is empty"),
                mistake("ssl.config.trust-managers.pins=", "The list is empty"),
                mistake("ssl.config.trust-managers.key-store.resource=", "empty"),
                mistake("ssl.config.cipher-suites=", "No cipher suite"),
                mistake("ssl.config.session-timeout=soon", "Write seconds"),
                mistake("ssl.component.netty.use-global-ssl-context-parameters=ture", "true or false"),
                mistake("ssl.config.key-managers.key-password=${KEY_PASSWORD}", "${KEY_PASSWORD} has no value"),
                mistake("ssl.config.key-managers.key-password=a${hunter2}", "has no value"),
                mistake("ssl.config.key-managers.key-store.password=hunter2", "password"),
                mistake(
                        "ssl.contexts.global.session-timeout=1",
                        "ssl.contexts.global",
                        "belongs to the context of ssl.config"),
                mistake("ssl.contexts.unused.trust-managers.key-store.resource=nowhere.pem", "nowhere.pem"));
    }

    /** The error names the key that was set. */
    private static Arguments mistake(String property, String words) {
        return mistake(property, property.substring(0, property.indexOf('=')), words);
    }

    private static Arguments mistake(String properties, String setting, String words) {
        return Arguments.of(properties, setting, words);
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void aMistakeStopsStartUp(String properties, String setting, String words) {
        assertStops(
                global(properties.split(";")).withPropertyValues("spring.main.lazy-initialization=true"),
                setting,
                words);
    }

    @Test
    void aMistypedVariableStopsStartUp() {
        assertStops(
                withVariables(global(), Map.of("SSL_CONFIG_SERVERPARAMETERS_CLIENTAUTH", "require")),
                "ssl.config.serverparameters.clientauth",
                "SSL_CONFIG_SERVERPARAMETERS_CLIENTAUTH",
                "server-parameters.client-authentication?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"myPartner", "my_partner", "my-partner"})
    void aContextsNameMayStandInBrackets(String name) {
        runner.withPropertyValues(
                        "ssl.contexts[" + name + "].session-timeout=42",
                        "ssl.contexts[" + name + "].secure-socket-protocols=TLSv1.2")
                .run(application -> {
                    var client = application
                            .getBean(TlsContexts.class)
                            .named(name)
                            .orElseThrow()
                            .client();
                    assertThat(client.sessionTimeout().orElseThrow()).hasSeconds(42);
                    assertThat(client.protocols()).containsExactly("TLSv1.2");
                    assertThat(application.getBean(SslBundles.class).getBundleNames())
                            .containsExactly(name + "-client");
                });
    }

    @Test
    void whatYamlMakesOfUnquotedValuesIsExplained() {
        assertStops(
                yaml(global(), "ssl.config.cert-alias: {{alias}}", StandardCharsets.UTF_8),
                "ssl.config.cert-alias",
                "in quotes");
        yaml(global(), "ssl.config.trust-managers.revocation.ocsp: off\nssl.contexts.public:\n", StandardCharsets.UTF_8)
                .run(application -> assertThat(
                                application.getBean(TlsContexts.class).named("public"))
                        .isPresent());
        TestFiles.write(keys, TestFiles.keyStore("JKS", "0123", SERVER));
        assertStops(
                yaml(global(), "ssl.config.key-managers.key-password: 0123", StandardCharsets.UTF_8),
                "ssl.config.key-managers.key-password",
                "in YAML put it in quotes");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void yamlAsWindowsSavesItBinds(String charset) {
        String text = "\uFEFFssl:\n  config:\n   "
                + " server-parameters.client-authentication: require \n    trust-managers.include-default-trust: true\n"
                + "    key-managers.key-store:\n      resource: |\n"
                + (SERVER.keyPem() + SERVER.chainPem()).indent(8);
        yaml(runner, text.replace("\n", "\r\n"), Charset.forName(charset)).run(application -> {
            assertThat(globalOf(application).server().clientAuthentication()).isEqualTo(ClientAuthentication.REQUIRE);
            assertThat(application
                            .getBean(SSLContextParameters.class)
                            .getKeyManagers()
                            .getKeyStore()
                            .createKeyStore()
                            .size())
                    .isEqualTo(1);
        });
    }

    @Test
    void propertiesAsWindowsSavesThemBindOrAreNamed() {
        String text = "\uFEFFssl.config.server-parameters.client-authentication=require \r\n"
                + "ssl.config.cert-alias=server \r\n";
        file(global(), new PropertiesPropertySourceLoader(), text, StandardCharsets.UTF_8)
                .run(application -> assertThat(globalOf(application).server().clientAuthentication())
                        .isEqualTo(ClientAuthentication.REQUIRE));
        for (Charset charset : List.of(StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            assertStops(
                    file(global(), new PropertiesPropertySourceLoader(), text, charset),
                    "ssl.config.server-parameters.client-authentication",
                    "UTF-16");
        }
        assertStops(
                file(
                        global(),
                        new PropertiesPropertySourceLoader(),
                        "ssl.config.key-managers.key-store.resource=C:\\keys\\tls.p12\r\n",
                        StandardCharsets.UTF_8),
                "ssl.config.key-managers.key-store.resource",
                "backslash");
    }

    private static ApplicationContextRunner yaml(ApplicationContextRunner runner, String text, Charset charset) {
        return file(runner, new YamlPropertySourceLoader(), text, charset);
    }

    private static ApplicationContextRunner file(
            ApplicationContextRunner runner, PropertySourceLoader loader, String text, Charset charset) {
        return runner.withInitializer(application -> Unchecked.get(
                        () -> loader.load("file", new ByteArrayResource(text.getBytes(charset))))
                .forEach(application.getEnvironment().getPropertySources()::addFirst));
    }
}
