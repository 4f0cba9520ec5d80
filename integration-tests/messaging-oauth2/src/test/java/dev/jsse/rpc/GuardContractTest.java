package dev.jsse.rpc;

import dev.jsse.kit.AdapterRow;
import dev.jsse.kit.App;
import dev.jsse.kit.GuardContract;
import java.net.URI;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import okhttp3.OkHttpClient;
import okhttp3.Request;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Tag;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.connection.ConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.cloud.context.scope.refresh.RefreshScope;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.messaging.rsocket.RSocketRequester;
import org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenDecoderFactory;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.oauth2.jwt.JwtDecoderFactory;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationProvider;

@Tag("slow")
@SuppressWarnings("deprecation")
class GuardContractTest extends GuardContract {

    static Stream<AdapterRow<?>> rows() {
        return Stream.of(
                new AdapterRow<>(
                        "kafka",
                        KafkaAdmin.class,
                        (app, at) -> new KafkaAdmin(Map.of("bootstrap.servers", at.getAuthority())),
                        (admin, at) -> connect(admin.getConfigurationProperties()),
                        GuardContractTest::template),
                new AdapterRow<>("kafka", Admin.class, GuardContractTest::admin, (admin, at) -> admin.metrics(), null),
                new AdapterRow<>(
                        "rabbitmq",
                        ConnectionFactory.class,
                        (app, at) -> new CachingConnectionFactory(at.getHost(), at.getPort()),
                        (factory, at) -> factory.createConnection(),
                        RabbitTemplate::new),
                new AdapterRow<>(
                        "oauth2",
                        JwtDecoder.class,
                        GuardContractTest::decoder,
                        (decoder, at) -> decoder.decode(Issuer.token(at.toString())),
                        JwtAuthenticationProvider::new),
                new AdapterRow<>(
                        "okhttp",
                        OkHttpClient.class,
                        (app, at) -> new OkHttpClient(),
                        (client, at) -> client.newCall(
                                        new Request.Builder().url(at.toString()).build())
                                .execute(),
                        null),
                new AdapterRow<>(
                        "rsocket",
                        RSocketRequester.Builder.class,
                        (app, at) -> RSocketRequester.builder(),
                        (builder, at) -> builder.tcp(at.getHost(), at.getPort())
                                .route("a")
                                .retrieveMono(String.class)
                                .subscribe(answer -> {}, failure -> {}),
                        null));
    }

    @Override
    protected void addRefreshScope(App app) {
        app.registerBean(RefreshScope.class);
    }

    @Override
    protected void refresh(App app) {
        app.getBean(RefreshScope.class).refreshAll();
    }

    /** An admin client asks for the cluster's metadata by itself. */
    static AutoCloseable connect(Map<String, Object> settings) {
        Admin admin = Admin.create(settings);
        return () -> admin.close(Duration.ZERO);
    }

    @SuppressWarnings("unchecked")
    private static JwtDecoder decoder(App app, URI at) {
        JwtDecoderFactory<ClientRegistration> decoders =
                app.bean(JwtDecoderFactory.class, OidcIdTokenDecoderFactory::new);
        return decoders.createDecoder(HttpContractTest.registration(at));
    }

    /** From the settings of a bean, as the manual advises. */
    private static Admin admin(App app, URI at) {
        KafkaAdmin source = new KafkaAdmin(Map.of("bootstrap.servers", at.getAuthority()));
        app.getBeanFactory().applyBeanPostProcessorsBeforeInitialization(source, "source");
        return app.closing(Admin.create(source.getConfigurationProperties()));
    }

    private static Object template(KafkaAdmin admin) {
        KafkaTemplate<?, ?> template = new KafkaTemplate<>(new DefaultKafkaProducerFactory<>(Map.of()));
        template.setKafkaAdmin(admin);
        return template;
    }
}
