package dev.jsse.starter;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.spring.boot.TlsContexts;
import java.net.http.HttpClient;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Configuration;

/** This module's class path has none of the components' libraries. */
class StarterAloneTest {

    private static final String ON = ".use-global-ssl-context-parameters=true";

    private final ApplicationContextRunner runner =
            new ApplicationContextRunner().withUserConfiguration(Application.class);
    private final ApplicationContextRunner global =
            runner.withPropertyValues("ssl.config.secure-socket-protocols=TLSv1.3");

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Application {}

    @Test
    void itStartsWithNothingSet() {
        runner.run(application ->
                assertThat(application.getBean(TlsContexts.class).global()).isEmpty());
    }

    @Test
    void theComponentsThatNeedOnlyTheJdkWork() {
        global.withPropertyValues("ssl.component.http" + ON, "ssl.component.irc" + ON, "ssl.component.jvm-default" + ON)
                .run(application -> {
                    assertThat(application).hasSingleBean(SSLSocketFactory.class);
                    assertThat(application
                                    .getBean(HttpClient.Builder.class)
                                    .build()
                                    .sslParameters()
                                    .getProtocols())
                            .containsExactly("TLSv1.3");
                    assertThat(SSLContext.getDefault().getDefaultSSLParameters().getProtocols())
                            .containsExactly("TLSv1.3");
                });
    }

    @Test
    void theOthersNameTheirMissingLibrary() {
        for (String component : "http4 http5 ahc jetty netty mail ftp mina cometd cxf".split(" ")) {
            global.withPropertyValues("ssl.component." + component + ON)
                    .run(application -> assertThat(application)
                            .getFailure()
                            .rootCause()
                            .hasMessageContainingAll(
                                    "ssl.component." + component, "its library is not on the class path"));
        }
    }
}
