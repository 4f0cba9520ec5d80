package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.SSLContextParameters;
import dev.jsse.testing.JdkClient;
import dev.jsse.testing.ObservingServer;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Provider;
import java.security.Security;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.config.ConfigData;
import org.springframework.boot.context.config.ConfigDataLoader;
import org.springframework.boot.context.config.ConfigDataLoaderContext;
import org.springframework.boot.context.config.ConfigDataLocation;
import org.springframework.boot.context.config.ConfigDataLocationResolver;
import org.springframework.boot.context.config.ConfigDataLocationResolverContext;
import org.springframework.boot.context.config.ConfigDataResource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.DeferredImportSelector;
import org.springframework.context.annotation.Import;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.web.client.RestClient;

@Isolated
@ExtendWith(OutputCaptureExtension.class)
class AllClientsComponentTest {

    private static final String ON = "ssl.component.all-clients.use-global-ssl-context-parameters=true";
    private static final TestCertificate CA = TestCertificate.ca("ca");
    private static final TestCertificate BANK_CA = TestCertificate.ca("bank-ca");

    @TempDir
    static Path folder;

    private final ObservingServer server = ObservingServer.of(CA.localhost("server"), CA, BANK_CA);
    private final ObservingServer bank = ObservingServer.of(BANK_CA.localhost("bank"), CA, BANK_CA);
    private List<Object> before;

    @ImportAutoConfiguration(TlsAutoConfiguration.class)
    @Import(Components.class)
    static class Application {}

    static class Components implements DeferredImportSelector {
        @Override
        public String[] selectImports(AnnotationMetadata unused) {
            return new String[] {
                "dev.jsse.spring.boot.internal.jvm.AllClientsTlsAutoConfiguration",
                "dev.jsse.spring.boot.internal.jvm.JvmDefaultTlsAutoConfiguration",
                "dev.jsse.spring.boot.internal.diagnostics.DiagnosticsAutoConfiguration"
            };
        }
    }

    @BeforeEach
    void noteTheJvm() throws Exception {
        before = jvmState();
    }

    @AfterEach
    void theJvmIsRestored() throws Exception {
        server.close();
        bank.close();
        assertThat(jvmState()).isEqualTo(before);
    }

    @Test
    void oneFlagReachesEveryClientAndHostsChooseTheContext(CapturedOutput output) throws Exception {
        try (var unused = application(global("us"), bank(), ON).run()) {
            for (JdkClient client : JdkClient.values()) {
                assertThat(client.get(server.uri("localhost"))).isEqualTo("us");
                assertThat(client.get(bank.uri("localhost"))).isEqualTo("customer");
            }
            assertThat(RestClient.create()
                            .get()
                            .uri(server.uri("localhost"))
                            .retrieve()
                            .body(String.class))
                    .isEqualTo("us");
            assertThatThrownBy(() -> JdkClient.URL_CONNECTION.get(bank.uri("127.0.0.1")))
                    .isInstanceOf(SSLException.class);
        }
        assertThat(output)
                .contains(
                        "all-clients: context global",
                        "all-clients: on for the whole JVM",
                        "does not configure clients with trust of their own",
                        "all-clients, by host: context bank",
                        "hosts:  localhost:" + bank.port(),
                        "list its own destinations in ssl.config.hosts");
    }

    @Test
    void hostsThatNothingWouldActOnStopStartUp() {
        assertThatThrownBy(application(global("us"), bank())::run)
                .hasStackTraceContaining("ssl.contexts.bank.hosts: Only all-clients chooses");
        assertThatThrownBy(application(global("us"), bank(), ON, "ssl.config.hosts=LOCALHOST.:" + bank.port())::run)
                .hasStackTraceContaining("is also listed by another context");
        SSLContextParameters bean = new SSLContextParameters();
        bean.setHosts(List.of("localhost"));
        assertThatThrownBy(application(global("us"), ON)
                        .initializers((GenericApplicationContext context) ->
                                context.registerBean("partner", SSLContextParameters.class, () -> bean))::run)
                .hasStackTraceContaining("partner.hosts: No component refers to this bean");
    }

    @Test
    void anImportGetsTheContextThatIsKnownByThenAndMayReplaceIt() throws Exception {
        Path file = TestFiles.write(
                folder.resolve("early.properties"),
                String.join("\n", global("early"), bank(), ON, "spring.config.import=test-" + server.uri("localhost"))
                                .replace('\\', '/')
                        // It has no value until the import has run, which must not hold up the other context.
                        + "\nssl.contexts.bank.session-timeout=${imported.timeout}");
        try (var application = importing(
                        global("imported") + "\nimported.timeout=60", "spring.config.location=file:" + file)
                .run()) {
            assertThat(application.getEnvironment().getProperty("imported.as")).isEqualTo("early");
            assertThat(Importer.library).isNotNull();
            assertThat(call(Importer.library)).isEqualTo("imported");
            assertThat(JdkClient.HTTP_CLIENT.get(bank.uri("localhost"))).isEqualTo("customer");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"ALLCLIENTS_USEGLOBALSSLCONTEXTPARAMETERS", "ALL_CLIENTS_USE_GLOBAL_SSL_CONTEXT_PARAMETERS"})
    void aVariableTurnsItOnBeforeAnImportToo(String flag) throws Exception {
        StandardEnvironment environment = new StandardEnvironment();
        String variables = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        environment
                .getPropertySources()
                .replace(
                        variables,
                        new SystemEnvironmentPropertySource(variables, Map.of("SSL_COMPONENT_" + flag, "true")));
        try (var application = importing("", global("early"), "spring.config.import=test-" + server.uri("localhost"))
                .environment(environment)
                .run()) {
            assertThat(application.getEnvironment().getProperty("imported.as")).isEqualTo("early");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"camel.component", "component"})
    void camelsSpellingTurnsItOnBeforeAnImportToo(String prefix) throws Exception {
        String flag = prefix + ".all-clients.use-global-ssl-context-parameters=true";
        String location = "spring.config.import=test-" + server.uri("localhost");
        try (var application = importing("", global("early"), flag, location).run()) {
            assertThat(application.getEnvironment().getProperty("imported.as")).isEqualTo("early");
        }
    }

    @Test
    void aDefaultThatTheApplicationSetsStaysWithAWarning(CapturedOutput output) throws Exception {
        SSLContext jvms = SSLContext.getDefault();
        SSLContext own = PlainJsse.context(BANK_CA.localhost("own"), BANK_CA);
        try (var unused = application(global("us"), ON)
                .initializers((GenericApplicationContext context) -> SSLContext.setDefault(own))
                .run()) {
            assertThat(JdkClient.HTTP_CLIENT.get(bank.uri("localhost"))).isEqualTo("own");
            assertThat(JdkClient.URL_CONNECTION.get(server.uri("localhost"))).isEqualTo("us");
            assertThat(output).contains("does not configure the context that the application gave to SSLContext");
        } finally {
            SSLContext.setDefault(jvms);
        }
    }

    @Test
    void anImportWhoseContextDoesNotLoadFailsWithTheReason() throws IOException {
        String missing = "ssl.config.trust-managers.key-store.resource=" + folder.resolve("missing.pem");
        assertThatThrownBy(importing("", missing, ON, "spring.config.import=test-" + server.uri("localhost"))::run)
                .hasStackTraceContaining("A client connects before the application's beans are made")
                .hasStackTraceContaining("missing.pem");
    }

    @Test
    void theNewestApplicationIsInForceAndEitherMayCloseFirst(CapturedOutput output) throws Exception {
        ConfigurableApplicationContext first = application(global("first"), ON).run();
        try (var unused = application(global("second"), ON).run()) {
            assertThat(output).contains("replaces that of another application in this JVM");
            assertThat(JdkClient.URL_CONNECTION.get(server.uri("localhost"))).isEqualTo("second");
            application(global("third"), ON).run().close();
            first.close();
            assertThat(JdkClient.URL_CONNECTION.get(server.uri("localhost"))).isEqualTo("second");
        }
    }

    @Test
    void jvmDefaultKeepsTheDefaultContext(CapturedOutput output) throws Exception {
        String own = context("ssl.component.jvm-default.ssl-context-parameters", CA.localhost("default"));
        try (var unused = application(global("us"), ON, own).run()) {
            assertThat(JdkClient.URL_CONNECTION.get(server.uri("localhost"))).isEqualTo("default");
            assertThat(call(JdkClient.context(null, null))).isEqualTo("us");
        }
        assertThat(output).contains("ssl.component.jvm-default keeps the JVM's default context");
    }

    @Test
    void aProviderThatABeanPutsFirstDoesNotGetAhead() throws Exception {
        Provider late = new Provider("Late", "1", "") {
            @Override
            public Service getService(String type, String algorithm) {
                return Security.getProvider("SunJSSE").getService(type, algorithm);
            }
        };
        try (var unused = application(global("us"), ON)
                .initializers((GenericApplicationContext context) ->
                        context.registerBean(Integer.class, () -> Security.insertProviderAt(late, 1)))
                .run()) {
            assertThat(call(JdkClient.context(null, null))).isEqualTo("us");
        } finally {
            Security.removeProvider("Late");
        }
    }

    /** As DevTools restarts: the libraries stay, with what they have made, and the application's loader is replaced. */
    @Test
    void aLibrarysContextFollowsARestartAndKeepsNoClassLoaderAlive() throws Exception {
        List<SSLContext> libraries = new ArrayList<>();
        Reference<ClassLoader> loader = runInOwnLoader(libraries);
        try (var unused = application(global("restarted"), ON).run()) {
            assertThat(call(libraries.get(0))).isEqualTo("restarted");
        }
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
        while (loader.get() != null && System.nanoTime() < deadline) {
            clearSpringsSoftCaches();
            System.gc();
        }
        assertThat(loader.get()).isNull();
        Reference.reachabilityFence(libraries);
    }

    /** Spring keeps what it has read for each loader behind soft references, which only a full heap would clear. */
    private static void clearSpringsSoftCaches() {
        ((Map<?, ?>) ReflectionTestUtils.getField(SpringFactoriesLoader.class, "cache")).clear();
    }

    private Reference<ClassLoader> runInOwnLoader(List<SSLContext> libraries) throws Exception {
        ClassLoader loader = new URLClassLoader(new URL[0], getClass().getClassLoader());
        TestCertificate own = CA.localhost("library");
        try (var unused = application(global("us"), ON)
                .resourceLoader(new DefaultResourceLoader(loader))
                .run()) {
            libraries.add(JdkClient.context(null, JdkClient.defaultTrust()));
            libraries.add(JdkClient.context(
                    new KeyManager[] {PlainJsse.presenting(own.keys().getPrivate(), own.chain())}, null));
            libraries.add(SSLContext.getDefault());
            for (SSLContext library : libraries) {
                assertThat(call(library)).isIn("us", "library");
            }
        }
        return new WeakReference<>(loader);
    }

    @ContextConfiguration(classes = Application.class)
    @TestPropertySource(properties = ON, locations = "file:${all-clients-test}/one.properties")
    static class OneTestClass {}

    @ContextConfiguration(classes = Application.class)
    @TestPropertySource(properties = ON, locations = "file:${all-clients-test}/other.properties")
    static class OtherTestClass {}

    @Test
    void eachTestClassGetsItsOwnCachedContext() throws Exception {
        TestFiles.write(folder.resolve("one.properties"), global("one").replace('\\', '/'));
        TestFiles.write(folder.resolve("other.properties"), global("other").replace('\\', '/'));
        System.setProperty("all-clients-test", folder.toString());
        List<TestContextManager> managers = new ArrayList<>();
        try {
            for (String name : List.of("one", "other", "one")) {
                Object test = name.equals("one") ? new OneTestClass() : new OtherTestClass();
                TestContextManager manager = new TestContextManager(test.getClass());
                managers.add(manager);
                manager.beforeTestClass();
                manager.prepareTestInstance(test);
                assertThat(JdkClient.URL_CONNECTION.get(server.uri("localhost")))
                        .isEqualTo(name);
                manager.afterTestClass();
                assertThat(jvmState()).isEqualTo(before);
            }
        } finally {
            managers.forEach(manager -> manager.getTestContext().markApplicationContextDirty(null));
            System.clearProperty("all-clients-test");
        }
    }

    @Test
    void anOptionalComponentPassesOnlyWhereItsLibraryIsAbsent(CapturedOutput output) throws Exception {
        String flag = "ssl.component.absent.use-global-ssl-context-parameters=true";
        DefaultResourceLoader declaring =
                loaderWith("jsse/components.properties", "absent=com.example.Absent\nabsent.keys=port");
        assertThatThrownBy(application(global("us"), flag).resourceLoader(declaring)::run)
                .hasStackTraceContaining("its library is not on the class path");
        try (var application = application(
                        global("us"),
                        flag,
                        "ssl.component.absent.optional=true",
                        "ssl.component.absent.port=1",
                        ON,
                        "ssl.component.all-clients.optional=true",
                        "ssl.component.jvm-default.optional=true")
                .resourceLoader(declaring)
                .run()) {
            TlsContexts contexts = application.getBean(TlsContexts.class);
            assertThat(contexts.ofComponent("absent")).isEmpty();
            assertThat(output).contains("optional and their library is absent: absent");
            assertThat(contexts.ofComponent("jvm-default")).isEmpty();
            assertThat(call(JdkClient.context(null, null))).isEqualTo("us");
        }
    }

    /** Imports {@code test-https://...} as Config Server's client does, with a context that it makes and keeps. */
    public static class Importer implements ConfigDataLocationResolver<Remote>, ConfigDataLoader<Remote> {

        static volatile SSLContext library;
        static volatile String properties;

        @Override
        public boolean isResolvable(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
            return location.hasPrefix("test-");
        }

        @Override
        public List<Remote> resolve(ConfigDataLocationResolverContext context, ConfigDataLocation location) {
            return List.of(new Remote(URI.create(location.getNonPrefixedValue("test-"))));
        }

        @Override
        public ConfigData load(ConfigDataLoaderContext context, Remote remote) throws IOException {
            library = Unchecked.get(() -> JdkClient.context(null, null));
            String name = ObservingServer.ask(
                    library.getSocketFactory().createSocket(remote.uri.getHost(), remote.uri.getPort()));
            Map<String, Object> imported = new HashMap<>(Map.of("imported.as", name));
            properties.lines().map(line -> line.split("=", 2)).forEach(pair -> imported.put(pair[0], pair[1]));
            return new ConfigData(List.of(new MapPropertySource("imported", imported)));
        }
    }

    static final class Remote extends ConfigDataResource {

        final URI uri;

        Remote(URI uri) {
            this.uri = uri;
        }
    }

    private static SpringApplicationBuilder importing(String imported, String... properties) throws IOException {
        Importer.properties = imported;
        return application(properties)
                .resourceLoader(loaderWith(
                        "spring.factories",
                        ConfigDataLocationResolver.class.getName() + "=" + Importer.class.getName() + "\n"
                                + ConfigDataLoader.class.getName() + "=" + Importer.class.getName()));
    }

    private static DefaultResourceLoader loaderWith(String resource, String content) throws IOException {
        Path root = Files.createTempDirectory(folder, "classes");
        Path file = root.resolve("META-INF").resolve(resource);
        Files.createDirectories(file.getParent());
        TestFiles.write(file, content);
        return new DefaultResourceLoader(
                new URLClassLoader(new URL[] {root.toUri().toURL()}, Application.class.getClassLoader()));
    }

    private static SpringApplicationBuilder application(String... properties) {
        return new SpringApplicationBuilder(Application.class)
                .web(WebApplicationType.NONE)
                .bannerMode(Banner.Mode.OFF)
                .registerShutdownHook(false)
                .properties(Stream.of(properties).flatMap(String::lines).toArray(String[]::new));
    }

    private static String global(String name) {
        return context("ssl.config", CA.localhost(name));
    }

    private String bank() {
        return context("ssl.contexts.bank", BANK_CA.localhost("customer")) + "\nssl.contexts.bank.hosts=localhost:"
                + bank.port();
    }

    private static String context(String prefix, TestCertificate identity) {
        String name = TestFiles.commonName(identity.certificate());
        return prefix + ".key-managers.key-store.resource="
                + TestFiles.write(folder.resolve(name + ".pem"), identity.keyPem() + identity.chainPem()) + "\n"
                + prefix + ".trust-managers.key-store.resource="
                + TestFiles.writeTrust(folder.resolve(name + "-ca.pem"), identity.issuer());
    }

    private String call(SSLContext library) throws IOException {
        return ObservingServer.ask(library.getSocketFactory().createSocket("localhost", server.port()));
    }

    /** Corretto's provider stays once any context has installed it. */
    private static List<Object> jvmState() throws Exception {
        return List.of(
                Stream.of(Security.getProviders())
                        .map(Provider::getName)
                        .filter(name -> !name.contains("Corretto"))
                        .toList(),
                SSLContext.getDefault(),
                HttpsURLConnection.getDefaultSSLSocketFactory());
    }
}
