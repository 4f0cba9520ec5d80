package dev.jsse.testing;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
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
public final class OcspResponder implements AutoCloseable {

    public final Set<BigInteger> revoked = ConcurrentHashMap.newKeySet();
    public final AtomicInteger requests = new AtomicInteger();
    public volatile TestCertificate signer;
    public volatile boolean failing;

    /** How long its answers last. With none they have no next update. */
    public volatile Duration life;

    /** An unsigned error status to send in place of an answer. */
    public volatile Integer error;

    /** Requests are accepted, and answered only once this completes. */
    private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final TestCertificate ca;
    private final HttpServer server;

    public OcspResponder(TestCertificate ca) {
        this(ca, false);
    }

    /** Over HTTPS, it is the responder for its own certificate too. */
    public OcspResponder(TestCertificate ca, boolean https) {
        InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
        this.server = Unchecked.get(() -> https ? HttpsServer.create(address, 0) : HttpServer.create(address, 0));
        if (server instanceof HttpsServer secured) {
            secured.setHttpsConfigurator(new HttpsConfigurator(PlainJsse.context(
                    ca.issue("responder").names("127.0.0.1").ocsp(url()).build(), ca)));
        }
        this.ca = ca;
        this.signer = ca;
        server.createContext("/", exchange -> {
            requests.incrementAndGet();
            gate.join();
            byte[] answer = Unchecked.get(() -> answer(exchange));
            exchange.getResponseHeaders().add("Content-Type", "application/ocsp-response");
            exchange.sendResponseHeaders(200, answer.length);
            exchange.getResponseBody().write(answer);
            exchange.close();
        });
        server.setExecutor(threads);
        server.start();
    }

    /** From now on requests get no answer, until {@link #resume}. */
    public void hang() {
        gate = new CompletableFuture<>();
    }

    public void resume() {
        gate.complete(null);
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort();
    }

    private byte[] answer(HttpExchange exchange) throws Exception {
        if (failing || error != null) {
            return new OCSPRespBuilder()
                    .build(failing ? OCSPRespBuilder.TRY_LATER : error, null)
                    .getEncoded();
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
        resume();
        server.stop(0);
        threads.shutdown();
    }
}
