package dev.jsse;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.Unchecked;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extensions;
import org.bouncycastle.cert.ocsp.BasicOCSPRespBuilder;
import org.bouncycastle.cert.ocsp.CertificateID;
import org.bouncycastle.cert.ocsp.CertificateStatus;
import org.bouncycastle.cert.ocsp.OCSPReq;
import org.bouncycastle.cert.ocsp.OCSPRespBuilder;
import org.bouncycastle.cert.ocsp.RespID;
import org.bouncycastle.cert.ocsp.RevokedStatus;

/** A CA's OCSP responder on loopback. It counts every request, for any path. */
final class OcspResponder implements AutoCloseable {

    final Set<BigInteger> revoked = ConcurrentHashMap.newKeySet();
    final AtomicInteger requests = new AtomicInteger();
    volatile TestCertificate signer;
    volatile boolean failing;

    /** How long its answers last. With none they have no next update. */
    volatile Duration life;

    private final TestCertificate ca;
    private final HttpServer server;

    OcspResponder(TestCertificate ca) {
        this(ca, false);
    }

    /** Over HTTPS, it is the responder for its own certificate too. */
    OcspResponder(TestCertificate ca, boolean https) {
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        this.server = Unchecked.get(() -> https ? HttpsServer.create(address, 0) : HttpServer.create(address, 0));
        if (server instanceof HttpsServer secured) {
            secured.setHttpsConfigurator(new HttpsConfigurator(TestPki.showing(
                    ca.issue("responder").names("127.0.0.1").ocsp(url()).build())));
        }
        this.ca = ca;
        this.signer = ca;
        server.createContext("/", exchange -> {
            requests.incrementAndGet();
            byte[] answer = Unchecked.get(() -> answer(exchange));
            exchange.getResponseHeaders().add("Content-Type", "application/ocsp-response");
            exchange.sendResponseHeaders(200, answer.length);
            exchange.getResponseBody().write(answer);
            exchange.close();
        });
        server.start();
    }

    String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort();
    }

    private byte[] answer(HttpExchange exchange) throws Exception {
        if (failing) {
            return new OCSPRespBuilder().build(OCSPRespBuilder.TRY_LATER, null).getEncoded();
        }
        byte[] request = exchange.getRequestMethod().equals("POST")
                ? exchange.getRequestBody().readAllBytes()
                : Base64.getDecoder()
                        .decode(URLDecoder.decode(
                                exchange.getRequestURI().getRawPath().substring(1), StandardCharsets.UTF_8));
        CertificateID id = new OCSPReq(request).getRequestList()[0].getCertID();
        BasicOCSPRespBuilder builder = new BasicOCSPRespBuilder(new RespID(
                X500Name.getInstance(ca.certificate().getSubjectX500Principal().getEncoded())));
        builder.addResponse(
                id,
                revoked.contains(id.getSerialNumber())
                        ? new RevokedStatus(Date.from(Instant.now().minusSeconds(60)))
                        : CertificateStatus.GOOD,
                life == null ? null : Date.from(Instant.now().plus(life)),
                (Extensions) null);
        return new OCSPRespBuilder()
                .build(OCSPRespBuilder.SUCCESSFUL, builder.build(signer.signer(), null, new Date()))
                .getEncoded();
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
