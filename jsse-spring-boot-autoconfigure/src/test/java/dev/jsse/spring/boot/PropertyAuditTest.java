package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.internal.binding.ComponentCatalog;
import dev.jsse.spring.boot.internal.binding.EnvironmentResolver;
import dev.jsse.spring.boot.internal.binding.PropertiesBinder;
import dev.jsse.spring.boot.internal.properties.ContextChoice;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Opcodes;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.mock.env.MockEnvironment;

/** Which keys are ours, which are misplaced and which are someone else's. A key in capitals is a variable here. */
@ExtendWith(OutputCaptureExtension.class)
class PropertyAuditTest {

    private static final String FLAG = "use-global-ssl-context-parameters";
    private static final String AUTHENTICATION = "server-parameters.client-authentication";

    @TempDir
    Path classes;

    private ClassLoader loader = getClass().getClassLoader();

    @ParameterizedTest
    @CsvSource({
        "ssl." + AUTHENTICATION + ", ssl.config." + AUTHENTICATION,
        "ssl.serverParameters.clientAuthentication, ssl.config." + AUTHENTICATION,
        "ssl.server-parameters.client-auth, ssl.config." + AUTHENTICATION,
        "ssl.confg." + AUTHENTICATION + ", ssl.config." + AUTHENTICATION,
        "ssl-config." + AUTHENTICATION + ", ssl.config." + AUTHENTICATION,
        "ssl[0].config." + AUTHENTICATION + ", ssl.config." + AUTHENTICATION,
        "tls.config." + AUTHENTICATION + ", ssl.config." + AUTHENTICATION,
        "server.ssl." + AUTHENTICATION + ", ssl.config." + AUTHENTICATION,
        "config." + AUTHENTICATION + ", ssl.config." + AUTHENTICATION,
        AUTHENTICATION + ", ssl.config." + AUTHENTICATION,
        "spring.ssl.config.cipher-suites[0], ssl.config.cipher-suites[0]",
        "spring.application.ssl.config.cert-alias, ssl.config.cert-alias",
        "management.server.ssl.config.cert-alias, ssl.config.cert-alias",
        "ssl.key-managers.key-stores[0].password, ssl.config.key-managers.key-stores[0].password",
        "ssl.context.partner.trust-managers.pins, ssl.contexts.partner.trust-managers.pins",
        "spring.ssl.contexts.partner.cert-alias, ssl.contexts.partner.cert-alias",
        "jsse.native-crypto, ssl.native-crypto",
        "server.ssl.component.jetty." + FLAG + ", ssl.component.jetty." + FLAG,
        "logging.ssl.component.jetty." + FLAG + ", ssl.component.jetty." + FLAG,
        "server.tomcat." + FLAG + ", ssl.component.tomcat." + FLAG,
        "spring.kafka." + FLAG + ", ssl.component.kafka." + FLAG,
        "server.ssl." + FLAG + ", ssl.component.NAME." + FLAG,
        "spring.ssl.component.tomact." + FLAG + ", ssl.component.NAME." + FLAG,
        "component.http.ssl-context-parameters-ref, ssl.component.http.ssl-context-parameters-ref",
        "SSL_SERVERPARAMETERS_CLIENTAUTHENTICATION, ssl.config." + AUTHENTICATION,
        "SPRING_SSL_CONFIG_CERT_ALIAS, ssl.config.cert-alias",
        "ssl_config_cert_alias, ssl.config.cert-alias",
        "ssl.config.server-parameters.client-auht, ssl.config." + AUTHENTICATION,
        "ssl.config.client-auht, ssl.config." + AUTHENTICATION,
        "ssl.config.client-parameters.hostname-verify, ssl.config.client-parameters.hostname-verification",
        "ssl.component.jdbc.exept, ssl.component.jdbc.except",
        "SSL_CONFIG_SERVICE_PROVIDER, ssl.config.",
        "component.kafka." + FLAG + ", ssl.component.kafka." + FLAG
    })
    void aMisplacedOrMistypedKeyIsRefusedWithTheRightSpelling(String written, String meant) {
        assertThatThrownBy(() -> bind(written + "=hunter2"))
                .isInstanceOf(TlsConfigurationException.class)
                .hasMessageContaining("Did you mean " + meant)
                .hasMessageNotContaining("hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "ssl.cipher-suites, ssl.config.cipher-suites",
        "ssl.partner.trust-managers.pins, ssl.config.trust-managers.pins",
        "shop.ssl.config.cert-alias, ssl.config.cert-alias",
        "camel.ssl.key-managers.key-password, ssl.config.key-managers.key-password",
        "BACKEND_SSL_COMPONENT_TOMCAT_USEGLOBALSSLCONTEXTPARAMETERS, ssl.component.tomcat." + FLAG
    })
    void aKeyThatMayBeTheApplicationsGetsAWarning(String written, String meant, CapturedOutput log) {
        assertThat(bind("ssl.config.provider=p", written + "=hunter2")).isEqualTo(bind("ssl.config.provider=p"));
        assertThat(log).containsOnlyOnce("write " + meant + ".").doesNotContain("hunter2");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ssl.keystore.path=a",
                "ssl.keystore.password=a",
                "ssl.enabled=false",
                "SSL_ENABLED=false",
                "SSL_CHECK=true",
                "SSL_CIPHER_SUITES=a",
                "jsse.enableSNIExtension=false",
                "jsse.enableCBCProtection=false",
                "server.ssl.key-store=a",
                "server.parameters.most=1",
                "client-parameters.session-timeout=1",
                "spring.config.provider=a",
                "spring.ssl.bundle.jks.config.keystore.provider=a",
                "spring.kafka.properties.ssl.provider=a",
                "spring.kafka.properties.ssl.keymanager.algorithm=a",
                "shop.tls.key-managers.key-password=a",
                "ssl-config.trustManager.stores[0].path=a",
                "camel.component.jdbc." + FLAG + "=false",
                "ssl_config_provider=p",
                "SSL_CONFIG_SERVICE_HOST=10.0.0.1",
                "SSL_CONFIG_SERVICE_PORT=443",
                "SSL_CONFIG_SERVICE_PORT_HTTPS=443",
                "SSL_CONFIG_PORT=tcp://10.0.0.1:443",
                "SSL_CONFIG_PORT_443_TCP=tcp://10.0.0.1:443",
                "SSL_CONFIG_PORT_443_TCP_PROTO=tcp",
                "SSL_CONFIG_PORT_443_TCP_PORT=443",
                "SSL_CONFIG_PORT_53_UDP_ADDR=10.0.0.1",
                "SSL_CONFIG_SERVER_SERVICE_HOST=10.0.0.1",
                "SSL_CONTEXTS_SERVICE_HOST=10.0.0.1",
                "SSL_COMPONENT_UNDERTOW_PORT=tcp://10.0.0.1:443"
            })
    void aKeyOfOthersChangesNothing(String other, CapturedOutput log) {
        assertThat(bind("ssl.config.provider=p", other)).isEqualTo(bind("ssl.config.provider=p"));
        assertThat(log).doesNotContain("starter");
    }

    @Test
    void aKeyThatOneOfOurValuesNamesIsNotMisplaced() {
        assertThat(bind("ssl.config.cert-alias=${ssl_config_cert_alias}", "ssl_config_cert_alias=a")
                        .config()
                        .certAlias())
                .isEqualTo("a");
    }

    @Test
    void twoSpellingsWithTwoValuesStopStartUpUnlessAnotherSourceDecides() {
        String one = "SSL_CONFIG_SERVERPARAMETERS_CLIENTAUTHENTICATION=";
        String other = "SSL_CONFIG_SERVER_PARAMETERS_CLIENT_AUTHENTICATION=";
        assertThatThrownBy(() -> bind(one + "none", other + "require"))
                .hasMessageContainingAll("ssl.config.server-parameters.client-authentication", "two ways");

        bind(one + "REQUIRE", other + "require");
        assertThat(bind("ssl.config.cert-alias=a", "ssl.config.certAlias=b", "SSL_CONFIG_CERTALIAS=c")
                        .config()
                        .certAlias())
                .isEqualTo("c");
    }

    @Test
    void anotherJarsComponentBindsAndIsChecked() throws IOException {
        addToClassPath(ComponentCatalog.RESOURCE, "my-mqtt=java.lang.String\nmy-mqtt.keys=client-id");
        assertThat(bind("SSL_COMPONENT_MY_MQTT_SSLCONTEXTPARAMETERSREF=a", "ssl.component.myMqtt.clientId=b")
                        .component())
                .isEqualTo(Map.of("my-mqtt", new ContextChoice("a", null, Map.of("client-id", "b"))));
        assertThat(bind("ssl.component.my-mqtt.ssl-context-parameters.cert-alias=a")
                        .choiceOf("my-mqtt"))
                .hasValueSatisfying(choice ->
                        assertThat(choice.sslContextParameters().certAlias()).isEqualTo("a"));
        assertThat(bind("ssl.component.my-mqtt." + FLAG + "=false").component()).isEmpty();
        assertThatThrownBy(() -> bind("ssl.component.my-mqtt.clent-id=a"))
                .hasMessageContaining("Did you mean ssl.component.my-mqtt.client-id?");
        assertThatThrownBy(() -> bind("ssl.component.my-mqtt.client-id[0]=a")).hasMessageContaining("has a list");
        assertThatThrownBy(() -> bind("ssl.component.my-mqtt.client-id=a"))
                .hasMessageContainingAll("ssl.component.my-mqtt.client-id", "component is off");
    }

    @Test
    void theListenersPortAndAddressNeedTheComponentOn() {
        assertThatThrownBy(() -> bind("ssl.component.undertow.port=0"))
                .hasMessageContainingAll("ssl.component.undertow.port", "component is off");
        assertThatThrownBy(() -> bind("ssl.component.undertow.address=127.0.0.1"))
                .hasMessageContainingAll("ssl.component.undertow.address", "component is off");
    }

    @Test
    void besideCamelOnlyAFlagThatNobodyReadsIsJudged(CapturedOutput log) throws IOException {
        addClass("org/apache/camel/CamelContext");
        addToClassPath("META-INF/services/org/apache/camel/component/netty", "");
        String identity = "camel.ssl.config.key-managers.key-store.resource=a";
        for (String name : List.of("kafka", "jdbc", "ldap", "mongodb", "rabbitmq", "netty")) {
            assertThat(bind(identity, "camel.component." + name + "." + FLAG + "=true"))
                    .isEqualTo(bind());
        }
        assertThat(bind("camel.component.tomcat." + FLAG + "=${tls:false}")).isEqualTo(bind());
        assertThat(bind("camel.component.tomcat." + FLAG + "=true", "ssl.component.tomcat." + FLAG + "=false"))
                .isEqualTo(bind());
        assertThat(log).doesNotContain("Nothing reads");

        for (String name : List.of("tomcat", "jetty", "http", "mail")) {
            assertThatThrownBy(() -> bind(identity, "camel.component." + name + "." + FLAG + "=true"))
                    .hasMessageContaining("Write ssl.component." + name + "." + FLAG);
        }
        assertThat(bind("camel.component.mail." + FLAG + "=true")).isEqualTo(bind());
        addClass("org/apache/camel/impl/engine/AbstractCamelContext");
        assertThat(bind(identity, "camel.component.http." + FLAG + "=true")).isEqualTo(bind());
        assertThat(log).contains("Nothing reads", "Write ssl.component.http." + FLAG);
    }

    private void addClass(String name) throws IOException {
        ClassWriter empty = new ClassWriter(0);
        empty.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
        Path file = classes.resolve(name + ".class");
        Files.createDirectories(file.getParent());
        TestFiles.write(file, empty.toByteArray());
    }

    @Test
    void switchedOffNothingIsBoundOrJudged() {
        String[] keys = {"ssl.config.typo=1", "spring.ssl.config.provider=a", "ssl.component.tomcat." + FLAG + "=true"};
        MockEnvironment environment = environment(keys);
        assertThatThrownBy(() -> bind(environment)).hasMessageContaining("unknown");
        assertThat(bind(environment.withProperty("jsse.enabled", "false"))).isEqualTo(bind());
        assertThat(PropertiesBinder.isEnabled(environment("JSSE_ENABLED=false")))
                .isFalse();
        assertThatThrownBy(() -> bind("jsse.enabled=flase")).hasMessageContainingAll("jsse.enabled", "true or false");
    }

    @Test
    void aSecretThatLooksLikeAPlaceholderIsNeverQuoted() {
        EnvironmentResolver resolver = new EnvironmentResolver(environment(
                "STORE_PW=ab${q9}cd", "in.file=ab${q9}cd", "chain=${STORE_PW}", "nested=${home}/a", "home=/h"));
        assertThat(resolver.resolve("STORE_PW")).isEqualTo("ab${q9}cd");
        assertThat(resolver.resolve("store.pw")).isEqualTo("ab${q9}cd");
        assertThat(resolver.resolve("nested")).isEqualTo("/h/a");
        for (String key : List.of("in.file", "chain")) {
            assertThatThrownBy(() -> resolver.resolve(key))
                    .hasMessageContaining(key)
                    .hasMessageNotContaining("q9")
                    .hasNoCause();
        }
        assertThatThrownBy(() -> bind("ssl.config.key-managers.key-password=${PW}", "PW=ab${q9}cd"))
                .hasMessageContaining("write \"{{PW}}\"")
                .hasMessageNotContaining("q9")
                .hasNoCause();
    }

    @Test
    void anEmptyListHidesALaterSourcesAndAnEmptyItemIsRefused() {
        String stores = "ssl.config.key-managers.key-stores";
        assertThat(bind(stores + "[0].resource=a", "SSL_CONFIG_KEYMANAGERS_KEYSTORES=")
                        .config()
                        .keyManagers()
                        .keyStores())
                .isEmpty();
        assertThatThrownBy(() -> bind(stores + "[0].resource=a", stores + "[1]="))
                .hasMessageContainingAll(stores, "Item 1 is missing or empty");
    }

    @Test
    void onlyTheListThatCountsIsCheckedForGapsAndForTwoForms() {
        String suites = "ssl.config.cipher-suites";
        assertThatThrownBy(() -> bind(suites + "[0]=a", suites + "[2]=c"))
                .hasMessageContainingAll(suites, "Item 1 is missing");
        assertThatThrownBy(() -> bind(suites + "[0]=a", "SSL_CONFIG_CIPHERSUITES_1=b"))
                .hasMessageContainingAll(suites, "Item 0 is missing");
        assertThatThrownBy(() -> bind(suites + "=", suites + "[0]=a")).hasMessageContaining("both as text");
        assertThat(bind(suites + "=a", suites + "[1]=b", "SSL_CONFIG_CIPHERSUITES_0=c")
                        .config()
                        .cipherSuites())
                .containsExactly("c");
    }

    @Test
    void aLocalContextThatNoConditionCanSeeIsRefusedUnlessTheFlagIsOn() {
        MockEnvironment environment = environment();
        environment.getPropertySources().addFirst(new PropertySource<Object>("vault") {
            @Override
            public Object getProperty(String name) {
                return name.equals("ssl.component.http.ssl-context-parameters.cert-alias") ? "a" : null;
            }
        });
        assertThatThrownBy(() -> bind(environment)).hasMessageContaining("can't list its properties");
        environment.setProperty("ssl.component.http." + FLAG, "true");
        assertThat(bind(environment).choiceOf("http"))
                .hasValueSatisfying(choice ->
                        assertThat(choice.sslContextParameters().certAlias()).isEqualTo("a"));
    }

    @Test
    void aListInASourceThatCannotListItsKeysHidesALaterSources() {
        MockEnvironment environment = environment("ssl.config.cipher-suites[1]=b");
        environment.getPropertySources().addFirst(new PropertySource<Object>("vault") {
            @Override
            public Object getProperty(String name) {
                return name.equals("ssl.config.cipher-suites[0]") ? "a" : null;
            }
        });
        assertThat(bind(environment).config().cipherSuites()).containsExactly("a");
    }

    private void addToClassPath(String resource, String text) throws IOException {
        Files.createDirectories(classes.resolve(resource).getParent());
        Files.writeString(classes.resolve(resource), text);
        loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, loader);
    }

    private SslProperties bind(String... lines) {
        return bind(environment(lines));
    }

    private SslProperties bind(MockEnvironment environment) {
        GenericApplicationContext application = new GenericApplicationContext();
        application.setEnvironment(environment);
        application.setClassLoader(loader);
        return PropertiesBinder.bind(application);
    }

    private static MockEnvironment environment(String... lines) {
        Map<String, Object> file = new LinkedHashMap<>();
        Map<String, Object> variables = new LinkedHashMap<>();
        for (String line : lines) {
            String[] parts = line.split("=", 2);
            (parts[0].matches("[A-Z\\d_]+") ? variables : file).put(parts[0], parts[1]);
        }
        MockEnvironment environment = new MockEnvironment();
        environment.getPropertySources().addFirst(new MapPropertySource("file", file));
        environment.getPropertySources().addFirst(new SystemEnvironmentPropertySource("systemEnvironment", variables));
        return environment;
    }
}
