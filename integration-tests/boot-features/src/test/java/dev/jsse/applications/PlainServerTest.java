package dev.jsse.applications;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.HttpsProbe;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestFiles;
import io.netty.buffer.ByteBufAllocator;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.NestedExceptionUtils;

/** Tomcat must not come up in plain text under a configuration that says otherwise. */
@Tag("slow")
class PlainServerTest extends ApplicationTest {

    static final String NETTY = "ssl.component.netty.use-global-ssl-context-parameters=true";

    record NettyServer(@Qualifier("nettyServerSslContext") SslContext tls) {}

    static class NettyClient {
        @Autowired
        ObjectProvider<SslContext> nettyClientSslContext;
    }

    static class ServerByHand {
        @Bean
        @Lazy(false)
        SSLContext own(TlsContexts contexts) {
            return contexts.global().orElseThrow().server().sslContext();
        }
    }

    static class ClientByHand {
        @Bean
        @Lazy(false)
        SSLContext own(TlsContexts contexts) {
            return contexts.global().orElseThrow().client().sslContext();
        }
    }

    @Test
    void requireWithNoServerFlagStopsAndTheFlagEnforcesIt() throws IOException {
        assertThat(failure(shop(ClientByHand.class), context("ssl.config", SERVER, REQUIRE, HTTP)))
                .contains(
                        "ssl.config.server-parameters.client-authentication",
                        "ssl.component.tomcat.use-global-ssl-context-parameters",
                        "server.ssl.enabled=false");

        int port = port(run(shop(), context("ssl.config", SERVER, REQUIRE, TOMCAT, NETTY)));
        assertThat(client(ALICE).response(port)).startsWith("HTTP/1.1");
        client(null).assertRefused(port);
    }

    @Test
    void anotherServersFlagThatSecuresNothingStops() {
        assertThat(failure(shop(), context("ssl.config", SERVER, NETTY)))
                .contains("ssl.component.netty", "secures nothing", "tomcat");
        assertThat(failure(shop(NettyClient.class), context("ssl.config", SERVER, NETTY, REQUIRE)))
                .contains("client-authentication", "plain text");
    }

    @Test
    void anotherServersFlagDoesNotLoseRequireToBootsOwnTls() {
        String[] properties = context(
                "ssl.config",
                SERVER,
                NETTY,
                REQUIRE,
                "server.ssl.key-store=" + TestFiles.writeKeys(folder.resolve("boot.p12"), SERVER),
                "server.ssl.key-store-password=" + TestFiles.PASSWORD);
        assertThat(failure(shop(), properties)).contains("client-authentication", "server.ssl.*");
    }

    @Test
    void plainTextThatIsMeantStarts() throws IOException {
        assertPlain(run(shop(), context("ssl.config", SERVER, REQUIRE, NETTY, "server.ssl.enabled=false")));
    }

    @Test
    void aClientsUseStarts() throws IOException {
        assertPlain(run(shop(NettyClient.class), context("ssl.config", ALICE, NETTY)));
        assertThat(run(withNoServer(), context("ssl.config", ALICE, REQUIRE, NETTY))
                        .isActive())
                .isTrue();
    }

    @Test
    void aSharedFileMayNameContextsOfOtherApplications() throws IOException {
        assertPlain(run(
                shop().properties(context("ssl.config", ALICE, HTTP)),
                context(
                        "ssl.contexts.edge",
                        SERVER,
                        "ssl.contexts.edge.server-parameters.client-authentication=require")));
    }

    @Test
    void aServerThatTheApplicationBuildsEnforcesRequire() throws IOException {
        SslContext netty = run(shop(NettyServer.class), context("ssl.config", SERVER, REQUIRE, NETTY))
                .getBean(NettyServer.class)
                .tls();
        assertThat(netty.newEngine(ByteBufAllocator.DEFAULT).getNeedClientAuth())
                .isTrue();

        SSLContext own = run(shop(ServerByHand.class), context("ssl.config", SERVER, REQUIRE))
                .getBean("own", SSLContext.class);
        assertThat(Handshake.between(PlainJsse.context(ALICE, CA), own).clientName())
                .isEqualTo("alice");
        assertThat(catchThrowable(() -> Handshake.between(PlainJsse.context(null, CA), own)))
                .isInstanceOf(SSLException.class);
    }

    private static void assertPlain(ApplicationContext application) throws IOException {
        assertThat(HttpsProbe.plainText(port(application), "/none")).startsWith("HTTP/1.1 404");
    }

    private String failure(SpringApplicationBuilder application, String... properties) {
        Throwable failure = catchThrowable(() -> run(application, properties));
        assertThat(failure).isNotNull();
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
        assertThat(cause).isInstanceOf(TlsConfigurationException.class);
        return cause.getMessage();
    }
}
