package dev.jsse.rpc;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import dev.jsse.testing.TestCertificate;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.Tag;
import org.springframework.grpc.client.GrpcChannelFactory;

@Tag("slow")
class GrpcContractTest extends ClientContract {

    private static final String SHADED = "test.shaded";

    static Stream<Row> rows() {
        return Stream.of(false, true)
                .map(shaded -> new Row(
                        "grpc-client",
                        shaded ? "shaded Netty" : "Netty",
                        GrpcFixture.WIRE,
                        GrpcFixture.CLIENT_PARTS,
                        Map.of(SHADED, shaded),
                        app -> at -> GrpcFixture.call(
                                app.getBean(GrpcChannelFactory.class).createChannel(at.getAuthority()))));
    }

    @Override
    public App start(String component, String bootParts, Consumer<App> ownBeans) {
        if (Boolean.FALSE.equals(properties.get("ssl.component.grpc-client.use-global-ssl-context-parameters"))) {
            properties.put("spring.grpc.client.channel.default.ssl.enabled", true);
        }
        return super.start(
                component,
                bootParts,
                properties.get(SHADED).equals(true) ? ownBeans : ownBeans.andThen(GrpcFixture::hideShadedNetty));
    }

    @Override
    public TlsTerminator front(WireProtocol wire, TestCertificate identity, Consumer<SSLSocket> limits) {
        return super.front(wire, identity, limits.andThen(GrpcFixture::speakHttp2));
    }
}
