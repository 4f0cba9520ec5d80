package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.TlsSide;
import dev.jsse.kit.App;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.netty.NettyContexts;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import org.apache.cxf.Bus;
import org.apache.cxf.BusFactory;
import org.apache.hc.client5.http.ssl.DefaultClientTlsStrategy;
import org.apache.http.conn.ssl.SSLConnectionSocketFactory;
import org.apache.mina.filter.ssl.SslFilter;
import org.asynchttpclient.DefaultAsyncHttpClientConfig;
import org.asynchttpclient.Dsl;
import org.cometd.client.http.jetty.JettyHttpClientTransport;
import org.eclipse.jetty.client.HttpClient;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.mail.MailSender;
import org.springframework.mail.SimpleMailMessage;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** A bean of the application's in place of a component's must have a context of ours, or be excepted. */
class OwnBeansTest extends ConflictFixture {

    static Stream<Arguments> foreignBeans() {
        return Stream.of(
                Arguments.of("http4", "mine", new SSLConnectionSocketFactory(FOREIGN_CONTEXT)),
                Arguments.of("http5", "mine", new DefaultClientTlsStrategy(FOREIGN_CONTEXT)),
                Arguments.of("ahc", "mine", Dsl.config()),
                Arguments.of("cometd", "cometdHttpClient", new HttpClient()),
                Arguments.of("cometd", "mine", new JettyHttpClientTransport(null, new HttpClient())),
                Arguments.of("irc", "ircSocketFactory", FOREIGN_CONTEXT.getSocketFactory()),
                Arguments.of("mina", "minaClientSslFilter", new SslFilter(FOREIGN_CONTEXT)),
                Arguments.of("mail", "mine", new Delegating(new JavaMailSenderImpl())));
    }

    record Delegating(JavaMailSenderImpl sender) implements MailSender {

        @Override
        public void send(SimpleMailMessage... messages) {
            sender.send(messages);
        }
    }

    @ParameterizedTest
    @MethodSource("foreignBeans")
    @SuppressWarnings("unchecked")
    void aForeignBeanStopsStartUpUnlessItIsExcepted(String component, String name, Object bean) {
        Consumer<App> own = app -> app.registerBean(name, (Class<Object>) bean.getClass(), () -> bean);
        assertStops(() -> start(component, App.NO_PARTS, own), component, "the bean '" + name + "'");
        properties.put("ssl.component." + component + ".except", name);
        assertThat(start(component, App.NO_PARTS, own).getBean(name)).isSameAs(bean);
    }

    @Test
    void aBeanWithOurContextKeepsWorking() throws Exception {
        turnOn("mina");
        App app = start("http5", App.NO_PARTS, own -> {
            Supplier<SSLContext> ours = () -> own.getBean(TlsContexts.class)
                    .global()
                    .orElseThrow()
                    .client()
                    .sslContext();
            own.registerBean(DefaultClientTlsStrategy.class, () -> new DefaultClientTlsStrategy(ours.get()));
            own.registerBean("minaClientSslFilter", SslFilter.class, () -> new SslFilter(ours.get()));
        });
        assertQuiet(HttpRows.http5(app, builder -> {}));
    }

    @Test
    void apache4AndAsyncHttpClientMayHaveOwnBeansWithOurContext() throws Exception {
        turnOn("ahc");
        App app = start("http4", App.NO_PARTS, own -> {
            Supplier<TlsSide> ours =
                    () -> own.getBean(TlsContexts.class).global().orElseThrow().client();
            own.registerBean(
                    org.apache.http.impl.client.HttpClientBuilder.class,
                    () -> org.apache.http.impl.client.HttpClients.custom()
                            .setSSLContext(ours.get().sslContext()));
            own.registerBean(
                    DefaultAsyncHttpClientConfig.Builder.class,
                    () -> Dsl.config().setSslContext(NettyContexts.client(ours.get(), false)));
        });

        assertQuiet(HttpRows.http4(app, builder -> {}));
    }

    @Test
    void aSenderMayDelegateToASenderBean() {
        App app = start("mail", App.NO_PARTS, own -> {
            own.registerBean(JavaMailSenderImpl.class);
            own.registerBean(Delegating.class);
        });
        assertThat(app.getBean(Delegating.class).sender().getJavaMailProperties())
                .containsEntry("mail.smtp.starttls.required", "true");
    }

    @Test
    void cxfsDefaultBusIsSecuredWhileTheApplicationRuns() throws Exception {
        Bus outside = BusFactory.newInstance().createBus();
        BusFactory.setDefaultBus(outside);
        closing(() -> outside.shutdown(true));
        Row.Caller client = server -> {
            BusFactory.setThreadDefaultBus(outside);
            CxfRows.restClient(server).get(String.class);
        };
        App app = start("cxf");
        assertQuiet(client);
        app.close();
        assertApplicationWins(client);
    }
}
