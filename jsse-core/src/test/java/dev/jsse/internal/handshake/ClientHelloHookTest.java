package dev.jsse.internal.handshake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.HandshakeFailure.Reason;
import dev.jsse.TlsContext;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.testing.Failures;
import dev.jsse.testing.Handshake;
import dev.jsse.testing.PlainJsse;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A hook sees a hello first, and may let it pass, hand it to another engine, or refuse it. */
class ClientHelloHookTest {

    private static final TestCertificate CA = TestCertificate.ca("Our CA");

    private final TlsContext context =
            TestFiles.parameters(CA.localhost("usual"), CA).open();
    private final Failures failures = Failures.of(context);
    private final DefaultTlsSide side = (DefaultTlsSide) context.server();

    @Test
    void itSeesTheNameAndTheProtocolsOnce() throws SSLException {
        List<String> seen = new ArrayList<>();
        side.helloHook(hello -> {
            seen.add(hello.serverName() + " " + hello.applicationProtocols());
            return null;
        });

        assertThat(Handshake.between(client(), side.sslContext().createSSLEngine())
                        .serverName())
                .isEqualTo("usual");
        assertThat(seen).containsExactly("shop.example.test [special/1]");
    }

    @ParameterizedTest
    @ValueSource(ints = {50, 16_000})
    void anotherEngineTakesOverHoweverTheHelloIsSplit(int recordSize) throws SSLException {
        SSLEngine other = PlainJsse.context(CA.localhost("special"), CA).createSSLEngine();
        other.setUseClientMode(false);
        side.helloHook(hello -> other);
        SSLEngine client = client();
        SSLEngine server = side.sslContext().createSSLEngine();
        ByteBuffer hello = ByteBuffer.allocate(20_000);
        client.wrap(ByteBuffer.allocate(0), hello);

        ByteBuffer records = ByteBuffer.wrap(
                ClientHelloTest.inRecordsOf(recordSize, Arrays.copyOf(hello.array(), hello.position())));
        while (records.hasRemaining()) {
            int size = 5 + records.getShort(records.position() + 3);
            ByteBuffer record = records.slice(records.position(), size);
            assertThat(server.unwrap(record, ByteBuffer.allocate(20_000)).bytesConsumed())
                    .isEqualTo(size);
            records.position(records.position() + size);
        }

        assertThat(new Handshake(client, server).finish().serverName()).isEqualTo("special");
        assertThat(failures.take()).isEmpty();
    }

    @Test
    void aRefusalIsExplainedAndEndsTheHandshake() throws SSLException {
        side.helloHook(hello -> {
            throw new HelloRefusedException(Reason.OTHER, "There is no certificate yet.", "Wait for it.");
        });
        SSLEngine client = client();
        SSLEngine server = side.sslContext().createSSLEngine();

        assertThatThrownBy(() -> Handshake.between(client, server)).isInstanceOf(HelloRefusedException.class);
        failures.next(Reason.OTHER, "There is no certificate yet. Fix: Wait for it.");
        for (int alerts = 0; alerts < 2; alerts++) {
            server.wrap(ByteBuffer.allocate(0), ByteBuffer.allocate(20_000));
        }
        assertThat(server.isOutboundDone()).isTrue();
    }

    private static SSLEngine client() {
        SSLEngine client = PlainJsse.context(null, CA).createSSLEngine("shop.example.test", 443);
        client.setUseClientMode(true);
        SSLParameters parameters = client.getSSLParameters();
        parameters.setApplicationProtocols(new String[] {"special/1"});
        client.setSSLParameters(parameters);
        return client;
    }
}
