package dev.jsse.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.boot.http.client.ClientHttpRequestFactoryBuilder;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.core.io.support.SpringFactoriesLoader;

/** Libraries that take less from one of our bundles than its context says. Boot's HTTP clients are two such. */
@EnabledIfSystemProperty(named = "server", matches = "netty")
class BundleLimitsTest extends CustomizerFixture {

    private final ServerVariant pair = ServerVariant.all().get(0);

    @Test
    void aLibraryThatTakesOnlyManagersStopsStartUpAtASettingThatTheyLack() {
        config("client-parameters.sni-host-names", "partner.test");
        assertStops(
                pair,
                using("global-client", bundle -> build(ClientHttpRequestFactoryBuilder.reactor(), bundle)),
                "ssl.config.client-parameters.sni-host-names",
                "ReactorHttpClientBuilder",
                "'global-client'",
                "ssl.component.http.use-global-ssl-context-parameters");
    }

    @Test
    @Tag("slow")
    void itStartsWithoutThatSettingAndOneThatTakesTheContextStartsWithIt() {
        start(pair, using("global-client", bundle -> build(ClientHttpRequestFactoryBuilder.reactor(), bundle)))
                .close();
        config("client-parameters.sni-host-names", "partner.test");
        start(pair, using("global-client", bundle -> build(ClientHttpRequestFactoryBuilder.jdk(), bundle)))
                .close();
        assertThat(warnings).noneMatch(line -> line.contains("takes only"));
    }

    @Test
    @Tag("slow")
    void aSessionTimeoutIsOnlyAWarning() {
        config("session-timeout", "600");
        start(pair, using("global-client", bundle -> build(ClientHttpRequestFactoryBuilder.reactor(), bundle)))
                .close();
        assertThat(warnings)
                .anyMatch(line -> line.startsWith("ssl.config.session-timeout: ") && line.contains("takes only"));
    }

    @Test
    @Tag("slow")
    void theApplicationsOwnCodeIsWarnedAndAnotherStarterIsStopped() {
        requireClientCertificates();
        var managers = using("global-server", bundle -> bundle.getManagers().getKeyManagers());
        start(pair, managers).close();
        assertThat(warnings)
                .anyMatch(line -> line.startsWith("ssl.config.server-parameters.client-authentication: "
                        + getClass().getName()));
        properties.put("broker.ssl.bundle", "global-server");
        assertStops(pair, managers, "client-authentication", "broker.ssl.bundle", "ssl.contexts");
    }

    @Test
    @Tag("slow")
    void aLibraryThatBuildsOnTheStoresStopsStartUpAtAPin() {
        properties.put("broker.ssl.bundle", "global-client");
        start(pair, using("global-client", SslBundle::getKey)).close();
        config("trust-managers.pins", SERVER.pin());
        assertStops(pair, using("global-client", SslBundle::getKey), "ssl.config.trust-managers", "only the stores");
    }

    @Test
    @Tag("slow")
    void bootsRefusalOfOptionsIsGivenAFix() {
        config("secure-socket-protocols", TLS_1_3);
        assertThat(analysesOfRefusal()).isEmpty();
        properties.put("partner.ssl.bundle", "global-client");
        assertThat(analysesOfRefusal()).singleElement().satisfies(analysis -> {
            assertThat(analysis.getDescription()).contains("partner.ssl.bundle (global-client)", "Java connections");
            assertThat(analysis.getAction()).contains("ssl.component.http.", "secure-socket-protocols");
        });
    }

    private List<FailureAnalysis> analysesOfRefusal() {
        List<Environment> environment = new ArrayList<>();
        List<FailureAnalysis> analyses = new ArrayList<>();
        assertThatThrownBy(() -> start(pair, application -> {
                    environment.add(application.getEnvironment());
                    using("global-client", bundle -> build(ClientHttpRequestFactoryBuilder.simple(), bundle))
                            .initialize(application);
                }))
                .satisfies(failure -> SpringFactoriesLoader.forDefaultResourceLocation()
                        .load(
                                FailureAnalyzer.class,
                                SpringFactoriesLoader.ArgumentResolver.of(Environment.class, environment.get(0)),
                                (type, name, unloadable) -> {})
                        .stream()
                        .filter(analyzer -> analyzer.getClass().getName().startsWith("dev.jsse."))
                        .map(analyzer -> analyzer.analyze(failure))
                        .filter(Objects::nonNull)
                        .forEach(analyses::add))
                .rootCause()
                .hasMessageContaining("cannot be specified");
        return analyses;
    }

    private static void build(Object builder, SslBundle bundle) {
        BootVersions.call(
                builder, "build", BootVersions.call(BootVersions.defaultSettings(builder), "withSslBundle", bundle));
    }

    private static ApplicationContextInitializer<GenericApplicationContext> using(
            String name, Consumer<SslBundle> library) {
        return application -> application.registerBean(
                "library",
                Object.class,
                () -> {
                    library.accept(application.getBean(SslBundles.class).getBundle(name));
                    return name;
                },
                bean -> bean.setLazyInit(false));
    }
}
