package dev.jsse.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.cert.X509Certificate;
import java.util.List;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;

/** Asks a server on loopback for {@code tls-alpn-01} as a CA does, with no certificate of its own. */
public final class ChallengeProbe implements X509TrustManager {

    private ChallengeProbe() {}

    /** The answer must prove the authorization, and a request on that connection must get nothing. */
    public static void assertAnswered(int port, String domain, String protocol, String authorization) throws Exception {
        try (SSLSocket socket = connect(port, domain, protocol)) {
            X509Certificate answer = (X509Certificate) socket.getSession().getPeerCertificates()[0];
            assertThat(socket.getApplicationProtocol()).isEqualTo("acme-tls/1");
            assertThat(answer.getSubjectAlternativeNames()).containsExactly(List.of(2, domain));
            assertThat(answer.getCriticalExtensionOIDs()).containsExactly("1.3.6.1.5.5.7.1.31");
            assertThat(answer.getExtensionValue("1.3.6.1.5.5.7.1.31"))
                    .endsWith(MessageDigest.getInstance("SHA-256")
                            .digest(authorization.getBytes(StandardCharsets.UTF_8)));
            assertThat(firstByteOfReply(socket)).isEqualTo(-1);
        }
    }

    public static SSLSocket connect(int port, String domain, String protocol) throws Exception {
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, new TrustManager[] {new ChallengeProbe()}, null);
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(20_000);
        SSLParameters parameters = socket.getSSLParameters();
        parameters.setServerNames(List.of(new SNIHostName(domain)));
        parameters.setApplicationProtocols(new String[] {"acme-tls/1"});
        parameters.setProtocols(new String[] {protocol});
        socket.setSSLParameters(parameters);
        socket.startHandshake();
        return socket;
    }

    private static int firstByteOfReply(Socket socket) throws SocketTimeoutException {
        try {
            socket.getOutputStream()
                    .write("GET /peer HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(StandardCharsets.UTF_8));
            return socket.getInputStream().read();
        } catch (SocketTimeoutException stillOpen) {
            throw stillOpen;
        } catch (IOException closed) {
            return -1;
        }
    }

    @Override
    public void checkServerTrusted(X509Certificate[] chain, String authType) {
        // The answer is self-signed, and is judged by its content.
    }

    @Override
    public void checkClientTrusted(X509Certificate[] chain, String authType) {
        throw new UnsupportedOperationException();
    }

    @Override
    public X509Certificate[] getAcceptedIssuers() {
        return new X509Certificate[0];
    }
}
