package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.rabbitmq.client.ConnectionFactory;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import dev.jsse.spring.boot.netty.NettyContexts;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.Unchecked;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.connection.RabbitConnectionFactoryBean;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.io.ResourceLoader;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;

/** Who else can set RabbitMQ's TLS. A handshake is all that these need of a broker. */
class RabbitTest extends ClientTest {

    private final WireProtocol wire =
            closing(new Loopback().serve(peer -> peer.getInputStream().read()))::port;

    @ParameterizedTest
    @CsvSource({"host,localhost", "addresses,localhost", "addresses,shop:hunter2@localhost/orders"})
    void bootsFactoryIsSecuredAndTakesThePortForTls(String key, String value) {
        properties.put("spring.rabbitmq." + key, value);
        ConnectionFactory factory = start("rabbitmq", "Rabbit", own -> {})
                .getBean(CachingConnectionFactory.class)
                .getRabbitConnectionFactory();
        assertThat(factory.getPort()).isEqualTo(5671);
        assertThat(clientSeenBy(SERVER, factory)).isEqualTo("alice");
        assertThat(clientSeenBy(FOREIGN_SERVER, factory)).isEqualTo(TlsTerminator.NOBODY);
    }

    @Test
    void theApplicationsFactoriesAreSecuredOrKeepAContextOfOurs() {
        Contexts.partner(this);
        ConnectionFactory inner = new ConnectionFactory();
        ConnectionFactory partner = new ConnectionFactory();
        start("rabbitmq", App.NO_PARTS, own -> {
            own.registerBean(RabbitTemplate.class, () -> new RabbitTemplate(new CachingConnectionFactory(inner)));
            own.registerBean(CachingConnectionFactory.class, () -> {
                partner.useSslProtocol(Contexts.partnerOf(own).sslContext());
                return new CachingConnectionFactory(partner);
            });
        });
        assertThat(clientSeenBy(SERVER, inner)).isEqualTo("alice");
        assertThat(clientSeenBy(FOREIGN_SERVER, partner)).isEqualTo("bob");
    }

    @Test
    void aFactoryOnNettyIsSecured() {
        Assumptions.assumeTrue(ClassUtils.hasMethod(ConnectionFactory.class, "netty"), "This client has no Netty");
        ConnectionFactory factory = new ConnectionFactory();
        ReflectionTestUtils.invokeMethod(factory, "netty");
        start("rabbitmq", App.NO_PARTS, own -> own.registerBean(ConnectionFactory.class, () -> factory));
        assertThat(clientSeenBy(SERVER, factory)).isEqualTo("alice");
        assertThat(clientSeenBy(FOREIGN_SERVER, factory)).isEqualTo(TlsTerminator.NOBODY);
    }

    @Test
    void nettyMayBeChosenAfterStartUpAndForASecondBroker() {
        Assumptions.assumeTrue(ClassUtils.hasMethod(ConnectionFactory.class, "netty"), "This client has no Netty");
        Contexts.partner(this);
        properties.put("ssl.contexts.partner.secure-socket-protocols", TLS_1_2);
        ConnectionFactory late = new ConnectionFactory();
        ConnectionFactory partner = new ConnectionFactory();
        start("rabbitmq", App.NO_PARTS, own -> {
            own.registerBean("late", ConnectionFactory.class, () -> late);
            own.registerBean("partner", ConnectionFactory.class, () -> {
                partner.useSslProtocol(Contexts.partnerOf(own).sslContext());
                ReflectionTestUtils.invokeMethod(partner, "netty");
                return partner;
            });
        });
        assertThat(ReflectionTestUtils.getField(late, "netty")).isEqualTo(false);
        ReflectionTestUtils.invokeMethod(late, "netty");
        assertThat(clientSeenBy(SERVER, late)).isEqualTo("alice");
        assertThat(clientSeenBy(FOREIGN_SERVER, late)).isEqualTo(TlsTerminator.NOBODY);
        assertThat(clientSeenBy(FOREIGN_SERVER, partner)).isEqualTo("bob");
        assertThat(clientSeenBy(SERVER, partner)).isEqualTo(TlsTerminator.NOBODY);
        assertThat(clientSeenBy(FOREIGN_CA.issue("other").names("other.test").build(), partner))
                .isEqualTo(TlsTerminator.NOBODY);

        TlsTerminator front = front(wire, FOREIGN_SERVER);
        partner.setPort(front.port());
        assertThatThrownBy(partner::newConnection).isInstanceOf(Exception.class);
        assertThat(front.last().protocol()).isEqualTo(TLS_1_2);
    }

    @ParameterizedTest
    @CsvSource({
        "true,host,localhost",
        "true,ssl.enabled,true",
        "true,addresses,amqps://localhost",
        "false,host,localhost"
    })
    void aFactoryFromBootsConfigurerIsSecured(boolean injected, String key, String value) {
        properties.put("spring.rabbitmq." + key, value);
        App app = start(
                "rabbitmq",
                "Rabbit",
                own -> own.registerBean(
                        "mine",
                        CachingConnectionFactory.class,
                        () -> Unchecked.get(() -> {
                            Object configurer = own.getBean("rabbitConnectionFactoryBeanConfigurer");
                            if (!injected) {
                                Class<?> type = ClassUtils.getUserClass(configurer);
                                Class<?> boots = Class.forName(type.getPackageName() + ".RabbitProperties");
                                configurer = type.getConstructor(ResourceLoader.class, boots)
                                        .newInstance(own, own.getBean(boots));
                            }
                            RabbitConnectionFactoryBean factory = new RabbitConnectionFactoryBean();
                            ReflectionTestUtils.invokeMethod(configurer, "configure", factory);
                            factory.afterPropertiesSet();
                            return new CachingConnectionFactory(factory.getObject());
                        })));
        ConnectionFactory factory =
                app.getBean("mine", CachingConnectionFactory.class).getRabbitConnectionFactory();
        assertThat(factory.getPort()).isEqualTo(5671);
        assertThat(clientSeenBy(SERVER, factory)).isEqualTo("alice");
        assertThat(clientSeenBy(FOREIGN_SERVER, factory)).isEqualTo(TlsTerminator.NOBODY);
    }

    @Test
    @Tag("slow")
    void aStreamClientNeedsAContextOfOurs() throws Exception {
        Contexts.partner(this);
        TlsTerminator front = front(wire, FOREIGN_SERVER);
        Function<Function<App, SslContext>, App> starting = context -> start(
                "rabbitmq",
                App.NO_PARTS,
                own -> own.registerBean(
                        "mine",
                        com.rabbitmq.stream.Environment.class,
                        () -> closing(com.rabbitmq.stream.Environment.builder()
                                .port(front.port())
                                .lazyInitialization(true)
                                .rpcTimeout(Duration.ofSeconds(2))
                                .tls()
                                .sslContext(context.apply(own))
                                .environmentBuilder()
                                .build())));
        SslContext foreign = SslContextBuilder.forClient().build();
        assertStops(() -> starting.apply(own -> foreign), "rabbitmq", "SslContext in the bean 'mine'");

        var streams = starting.apply(own -> NettyContexts.client(Contexts.partnerOf(own), false))
                .getBean(com.rabbitmq.stream.Environment.class);
        assertThatThrownBy(() -> streams.streamExists("orders")).isInstanceOf(RuntimeException.class);
        await().atMost(Row.PATIENCE).until(() -> !front.visits().isEmpty());
        assertThat(front.last().client()).isEqualTo("bob");
    }

    @ParameterizedTest
    @CsvSource({
        "ssl.enabled,false",
        "ssl.bundle,global-client",
        "ssl.validate-server-certificate,false",
        "addresses,amqp://shop:hunter2@localhost"
    })
    void aConflictingPropertyStopsStartUp(String key, String value) {
        properties.put("spring.rabbitmq." + key, value);
        assertStops(() -> start("rabbitmq"), "rabbitmq", "spring.rabbitmq." + key);
        assertThatThrownBy(() -> start("rabbitmq")).rootCause().hasMessageNotContaining("hunter2");
    }

    @Test
    void conflictingCodeStopsStartUpEvenIfItComesLate() {
        List<Consumer<ConnectionFactory>> changes = List.of(
                factory -> factory.useSslProtocol(PlainJsse.context(BOB, FOREIGN_CA)),
                factory -> factory.setSocketFactory(javax.net.SocketFactory.getDefault()));
        for (Consumer<ConnectionFactory> change : changes) {
            assertStops(
                    () -> start("rabbitmq", App.NO_PARTS, own -> {
                        own.registerBean("mine", ConnectionFactory.class);
                        own.registerBean(
                                SmartInitializingSingleton.class,
                                () -> () -> change.accept(own.getBean(ConnectionFactory.class)));
                    }),
                    "rabbitmq",
                    "'mine'");
        }
    }

    @Test
    @Tag("slow")
    void aStreamClientInPlainTextStopsStartUp() {
        assertStops(
                () -> start(
                        "rabbitmq",
                        App.NO_PARTS,
                        own -> own.registerBean(
                                "mine",
                                com.rabbitmq.stream.Environment.class,
                                () -> closing(com.rabbitmq.stream.Environment.builder()
                                        .port(wire.backendPort())
                                        .lazyInitialization(true)
                                        .build()))),
                "rabbitmq",
                "'mine' is built for plain text");
    }

    @Test
    @Tag("slow")
    void exceptLeavesOnlyTheNamedBeansAlone() {
        ConnectionFactory foreign = new ConnectionFactory();
        foreign.useSslProtocol(PlainJsse.context(BOB, FOREIGN_CA));
        CachingConnectionFactory named = new CachingConnectionFactory(foreign);
        ConnectionFactory other = new ConnectionFactory();
        properties.put("ssl.component.rabbitmq.except", "legacy, streams");
        start("rabbitmq", App.NO_PARTS, own -> {
            own.registerBean("legacy", CachingConnectionFactory.class, () -> named);
            own.registerBean(RabbitTemplate.class, () -> new RabbitTemplate(named));
            own.registerBean("other", ConnectionFactory.class, () -> other);
            own.registerBean(
                    "streams",
                    com.rabbitmq.stream.Environment.class,
                    () -> closing(com.rabbitmq.stream.Environment.builder()
                            .port(wire.backendPort())
                            .lazyInitialization(true)
                            .build()));
        });
        assertThat(clientSeenBy(FOREIGN_SERVER, foreign)).isEqualTo("bob");
        assertThat(clientSeenBy(SERVER, other)).isEqualTo("alice");
        assertThat(clientSeenBy(FOREIGN_SERVER, other)).isEqualTo(TlsTerminator.NOBODY);

        properties.put("ssl.component.rabbitmq.except", "rabbitConnectionFactory");
        assertThatThrownBy(() -> start("rabbitmq", "Rabbit", own -> {}))
                .rootCause()
                .hasMessageContainingAll("ssl.component.rabbitmq.except", "Boot's own bean 'rabbitConnectionFactory'");
    }

    /** Nobody, if the client came and refused the server. */
    private String clientSeenBy(TestCertificate server, ConnectionFactory factory) {
        TlsTerminator front = front(wire, server);
        factory.setHost("localhost");
        factory.setPort(front.port());
        factory.setAutomaticRecoveryEnabled(false);
        assertThatThrownBy(factory::newConnection).isInstanceOf(Exception.class);
        assertThat(front.connections()).isPositive();
        assertThat(front.visits()).noneMatch(visit -> visit.client().equals(TlsTerminator.NOBODY));
        return front.visits().isEmpty() ? TlsTerminator.NOBODY : front.last().client();
    }
}
