package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.jsse.ClientAuthentication;
import dev.jsse.SSLContextParameters;
import dev.jsse.SSLContextServerParameters;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.PropertySource;

/** The global, named and local contexts, and which one a component gets. */
@ExtendWith(OutputCaptureExtension.class)
class ContextsTest extends StarterTest {

    private static final String NETTY = "ssl.component.netty";

    @Test
    void withNoPropertiesThereIsNothing(CapturedOutput log) {
        runner.run(application -> assertThat(application)
                .doesNotHaveBean(SSLContextParameters.class)
                .doesNotHaveBean(SslContext.class));
        assertThat(log).doesNotContain("TLS is set up");
    }

    @Test
    void whatIsMadeFromTheGlobalBeanRotatesAndTheThreadEndsWithTheApplication() {
        global("ssl.config.reload.interval=10ms").run(application -> {
            SSLContext server = application
                    .getBean("sslContextParameters", SSLContextParameters.class)
                    .createServerSSLContext();
            TestFiles.writeKeys(keys, CA.localhost("next"));
            await().until(() -> Handshake.between(PlainJsse.context(null, CA), server)
                    .serverName()
                    .equals("next"));
        });
        await().until(() -> Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().equals("jsse-reload")));
    }

    @Test
    void aChangeToTheGlobalBeanShowsInWhatIsMadeFromIt() {
        global().run(application -> {
            SSLContextParameters bean = application.getBean(SSLContextParameters.class);
            assertThat(bean.createSSLContext()).isSameAs(globalOf(application).sslContext());
            bean.setServerParameters(new SSLContextServerParameters());
            bean.getServerParameters().setClientAuthentication(ClientAuthentication.REQUIRE);
            assertThat(bean.createSSLEngine().getNeedClientAuth()).isTrue();
        });
    }

    @Test
    void reloadCanBeTurnedOff(CapturedOutput log) {
        global("ssl.config.reload.enabled=false").run(application -> {
            TestFiles.writeKeys(keys, CA.localhost("next"));
            assertThat(globalOf(application).reload())
                    .as("on request it still reloads")
                    .isTrue();
        });
        assertThat(log).contains("does not reload");
    }

    @Test
    void theUsersOwnBeanBecomesTheGlobalContext() {
        SSLContextParameters own = TestFiles.parameters(CA.localhost("own"), CA);
        own.setSessionTimeout("{{timeout}}");
        runner.withPropertyValues(NETTY + FLAG + "=true", "timeout=42")
                .withBean("sslContextParameters", SSLContextParameters.class, () -> own)
                .run(application -> {
                    assertThat(application).hasSingleBean(SSLContextParameters.class);
                    assertThat(served(application)).isEqualTo("own");
                    assertThat(globalOf(application).server().sessionTimeout()).contains(Duration.ofSeconds(42));
                });
    }

    @Test
    void propertiesBesideTheUsersOwnGlobalBeanStopStartUp() {
        SSLContextParameters own = TestFiles.parameters(CA.localhost("own"), CA);
        global("ssl.config.server-parameters.client-authentication=require")
                .withBean("sslContextParameters", SSLContextParameters.class, () -> own)
                .run(application -> assertThat(application)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll("ssl.config", "sslContextParameters", "both configure"));
        global(NETTY + FLAG + "=true")
                .withBean("other", SSLContextParameters.class, () -> own)
                .run(application -> assertThat(served(application)).isEqualTo("server"));
    }

    @ParameterizedTest
    @CsvSource({"partner, partner", "#bean:special, bean", "special, bean", "sslContextParameters, server"})
    void aReferenceNamesAContextOrABeanAndNeedsNoFlag(String reference, String expected) {
        TestCertificate partner = CA.localhost("partner");
        global(
                        NETTY + ".ssl-context-parameters-ref=" + reference,
                        "ssl.contexts.partner.key-managers.key-store.resource="
                                + TestFiles.write(folder.resolve("partner.pem"), partner.keyPem() + partner.chainPem()))
                .withBean("special", SSLContextParameters.class, () -> TestFiles.parameters(CA.localhost("bean"), CA))
                .run(application -> assertThat(served(application)).isEqualTo(expected));
    }

    @Test
    void aTrustManagerIsNamedByItsBean() {
        ApplicationContextRunner named = runner.withPropertyValues("ssl.config.trust-managers.trust-manager=mine");
        assertStops(named, "ssl.config.trust-managers.trust-manager", "no TrustManager bean named 'mine'");
        named.withBean(
                        "mine",
                        TrustManager.class,
                        () -> TestFiles.parameters(null, FOREIGN_CA)
                                .getTrustManagers()
                                .createTrustManagers()[0])
                .run(application -> {
                    SSLContext client = globalOf(application).client().sslContext();
                    assertThat(Handshake.between(client, PlainJsse.context(FOREIGN_CA.localhost("foreign"), CA))
                                    .serverName())
                            .isEqualTo("foreign");
                    assertThatThrownBy(() -> Handshake.between(client, PlainJsse.context(SERVER, CA)))
                            .isInstanceOf(SSLHandshakeException.class);
                });
    }

    @Test
    void aChoiceThatCannotBeHonouredStopsStartUp() {
        assertStops(runner.withPropertyValues(NETTY + FLAG + "=true"), NETTY + FLAG, "no global context");
        assertStops(
                global(NETTY + ".ssl-context-parameters-ref=partnr", "ssl.contexts.partner.session-timeout=1"),
                NETTY + ".ssl-context-parameters-ref",
                "'partnr'",
                "partner");
        assertStops(
                global(NETTY + ".ssl-context-parameters-ref=text").withBean("text", String.class, () -> ""),
                NETTY + ".ssl-context-parameters-ref",
                "is a java.lang.String");
        assertStops(
                global(
                        NETTY + ".ssl-context-parameters-ref=global",
                        NETTY + ".ssl-context-parameters.session-timeout=1"),
                NETTY,
                "Both");
        assertStops(
                global(NETTY + FLAG + "=true").withClassLoader(new FilteredClassLoader("io.netty")),
                NETTY,
                "not on the class path",
                "netty-handler");
        assertStops(
                global("ssl.component.management" + FLAG + "=true"),
                "ssl.component.management",
                "management.server.port");
        assertStops(
                global("ssl.config.dev-certificates.enabled=true"),
                "ssl.config.dev-certificates",
                "ssl.config.key-managers");
    }

    @Test
    void aContextWithNoIdentityGivesNoServerBeanHoweverItIsNamed() {
        for (String reference :
                List.of("my-partner", "myPartner", "#bean:my-partner", "global", "sslContextParameters")) {
            runner.withPropertyValues(
                            "ssl.config.session-timeout=1",
                            "ssl.contexts.my-partner.session-timeout=1",
                            NETTY + ".ssl-context-parameters-ref=" + reference)
                    .run(application -> assertThat(application.getBeanDefinitionNames())
                            .as(reference)
                            .contains("nettyClientSslContext")
                            .doesNotContain("nettyServerSslContext"));
        }
    }

    @Test
    void anIdentityFromASourceThatCannotListItsKeysGivesTheServerBean() {
        Map<String, String> hidden = Map.of(
                "ssl.config.key-managers.key-store.resource",
                keys.toString(),
                "ssl.config.key-managers.key-store.password",
                TestFiles.PASSWORD);
        runner.withPropertyValues("ssl.config.session-timeout=1", NETTY + FLAG + "=true")
                .withInitializer(application -> application
                        .getEnvironment()
                        .getPropertySources()
                        .addFirst(new PropertySource<Object>("vault") {
                            @Override
                            public Object getProperty(String name) {
                                return hidden.get(name);
                            }
                        }))
                .run(application -> assertThat(served(application)).isEqualTo("server"));
    }

    @Test
    void aComponentThatNothingActsOnStopsStartUp() {
        assertStops(
                new ApplicationContextRunner()
                        .withConfiguration(AutoConfigurations.of(TlsAutoConfiguration.class))
                        .withPropertyValues(material("ssl.config"))
                        .withPropertyValues(NETTY + FLAG + "=true"),
                NETTY,
                "did not run");
    }

    @Test
    void theSummarySaysWhatEachComponentWillDo(CapturedOutput log) {
        global(
                        NETTY + FLAG + "=true",
                        "ssl.component.jetty" + FLAG + "=true",
                        "ssl.config.server-parameters.client-authentication=require",
                        "ssl.config.server-parameters.cipher-suites=TLS_AES_128_GCM_SHA256," + AES_128,
                        "ssl.config.secure-socket-protocols=TLSv1.2")
                .run(application -> assertThat(log)
                        .contains(
                                "jetty, netty: context global, provider SunJSSE",
                                "reloads every 5s",
                                "server: TLSv1.2, 1 suite, client authentication require, 'CN=server' (89 days left)",
                                "trust:  'CN=Our CA'")
                        .doesNotContain(TestFiles.PASSWORD));
    }

    private static String served(ApplicationContext application) throws SSLException {
        SSLEngine server =
                application.getBean("nettyServerSslContext", SslContext.class).newEngine(ByteBufAllocator.DEFAULT);
        return Handshake.between(PlainJsse.context(null, CA).createSSLEngine(), server)
                .serverName();
    }
}
