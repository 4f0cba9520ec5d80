package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.TlsTerminator;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import io.grpc.netty.NettyChannelBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.grpc.client.ChannelBuilderOptions;
import org.springframework.grpc.client.ChannelCredentialsProvider;
import org.springframework.grpc.client.DefaultGrpcChannelFactory;
import org.springframework.grpc.client.GrpcChannelFactory;

class GrpcClientTest extends ClientTest {

    private static final String CHANNEL = "spring.grpc.client.channel.";

    @Test
    void eachChannelHasItsContextAndNoneHasPlainText() throws Exception {
        Contexts.partner(this);
        properties.put("ssl.contexts.partner.secure-socket-protocols", TLS_1_2);
        TlsTerminator ours = front(GrpcFixture.WIRE, SERVER, GrpcFixture::speakHttp2);
        TlsTerminator theirs = front(GrpcFixture.WIRE, FOREIGN_SERVER, GrpcFixture::speakHttp2);
        properties.put(CHANNEL + "orders.target", "static://localhost:" + ours.port());
        properties.put(CHANNEL + "partner.target", "static://localhost:" + theirs.port());
        properties.put(CHANNEL + "partner.ssl.bundle", "partner-client");
        App app = start(own -> {});
        GrpcChannelFactory channels = app.getBean(GrpcChannelFactory.class);

        GrpcFixture.call(channels.createChannel("orders"));
        assertThat(ours.last().client()).isEqualTo("alice");
        GrpcFixture.call(channels.createChannel("partner"));
        assertThat(theirs.last())
                .extracting(TlsTerminator.Visit::client, TlsTerminator.Visit::protocol)
                .containsExactly("bob", TLS_1_2);
        assertRefuses(at -> GrpcFixture.call(channels.createChannel(at.getAuthority())), theirs);
        assertThatThrownBy(
                        () -> GrpcFixture.call(channels.createChannel("localhost:" + GrpcFixture.WIRE.backendPort())))
                .hasMessageContaining("UNAVAILABLE");

        assertThatThrownBy(() -> channels.createChannel(
                        "orders",
                        ChannelBuilderOptions.defaults()
                                .<NettyChannelBuilder>withCustomizer((name, builder) -> builder.usePlaintext())))
                .hasMessageContaining("Cannot change security");
        assertStops(() -> channels.createChannel("unix:" + folder.resolve("socket")), "grpc-client", "Unix socket");
        assertStops(
                () -> app.getBean("nettyGrpcChannelFactory", DefaultGrpcChannelFactory.class)
                        .setCredentialsProvider(ChannelCredentialsProvider.INSECURE),
                "grpc-client",
                "setCredentialsProvider");

        Server inProcess = InProcessServerBuilder.forName("here")
                .addService(new HealthStatusManager().getHealthService())
                .build()
                .start();
        closing(inProcess::shutdownNow);
        GrpcFixture.call(channels.createChannel("in-process:here"));
    }

    @ParameterizedTest
    @CsvSource({
        "orders.ssl.enabled,false",
        "orders.bypass-certificate-validation,true",
        "default.ssl.bundle,global-client",
        "orders.ssl.bundle,boots"
    })
    void aConflictingPropertyStopsStartUp(String key, String value) {
        properties.put("spring.ssl.bundle.pem.boots.truststore.certificate", "file:" + trust(CA));
        properties.put(CHANNEL + key, value);
        assertStops(() -> start("grpc-client"), "grpc-client", CHANNEL + key);
    }

    @Test
    void theApplicationsCredentialsStopStartUp() {
        assertStops(
                () -> start(own -> own.registerBean(
                        ChannelCredentialsProvider.class, () -> name -> InsecureChannelCredentials.create())),
                "grpc-client",
                "ChannelCredentialsProvider");
    }

    @Test
    @Tag("slow")
    void aChannelFromAnotherBuilderStopsStartUp() {
        String target = "localhost:" + GrpcFixture.WIRE.backendPort();
        ManagedChannel plain =
                NettyChannelBuilder.forTarget(target).usePlaintext().build();
        closing(plain::shutdownNow);
        assertStops(
                () -> start(own -> own.registerBean("plain", ManagedChannel.class, () -> plain)),
                "grpc-client",
                "'plain'");
        start(own -> {
            own.registerBean(
                    "secured",
                    ManagedChannel.class,
                    () -> own.getBean(GrpcChannelFactory.class).createChannel(target));
            own.registerBean(
                    "local",
                    ManagedChannel.class,
                    () -> InProcessChannelBuilder.forName("local").build(),
                    bean -> bean.setDestroyMethodName("shutdownNow"));
        });
    }

    @Test
    @Tag("slow")
    void aBundleWorksWithoutTheFlag() {
        properties.put("ssl.component.grpc-client.use-global-ssl-context-parameters", false);
        config("cipher-suites-filter.include", ".*");
        properties.put(CHANNEL + "default.ssl.bundle", "global-client");
        TlsTerminator front = front(GrpcFixture.WIRE, SERVER, GrpcFixture::speakHttp2);
        GrpcFixture.call(start(own -> {}).getBean(GrpcChannelFactory.class).createChannel("localhost:" + front.port()));
        assertThat(front.last().client()).isEqualTo("alice");
    }

    private App start(Consumer<App> ownBeans) {
        return start("grpc-client", GrpcFixture.CLIENT_PARTS, ownBeans.andThen(GrpcFixture::hideShadedNetty));
    }
}
