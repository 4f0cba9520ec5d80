package dev.jsse.internal.spiffe;

import com.google.protobuf.ByteString;
import dev.jsse.CertificateMaterial;
import dev.jsse.CertificateSource.Subscriber;
import io.spiffe.bundle.x509bundle.X509Bundle;
import io.spiffe.exception.X509BundleException;
import io.spiffe.exception.X509SvidException;
import io.spiffe.spiffeid.SpiffeId;
import io.spiffe.spiffeid.TrustDomain;
import io.spiffe.svid.x509svid.X509Svid;
import io.spiffe.workloadapi.grpc.SpiffeWorkloadAPIGrpc;
import io.spiffe.workloadapi.grpc.Workload;
import io.spiffe.workloadapi.internal.GrpcManagedChannelFactory;
import io.spiffe.workloadapi.internal.ManagedChannelWrapper;
import io.spiffe.workloadapi.internal.SecurityHeaderInterceptor;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.cert.X509Certificate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Follows the Workload API's stream of SVIDs, and connects again whenever it ends. The library's own watcher would not
 * do: it stops for good when the agent ends the stream cleanly, reports no outage, and backs off for minutes.
 */
final class WorkloadApiStream {

    private static final long FIRST_PAUSE_MILLIS = 250;
    private static final long LONGEST_PAUSE_MILLIS = 5000;

    private final Subscriber subscriber;
    private final CountDownLatch closed = new CountDownLatch(1);

    /** The last good bundle of each trust domain that the agent still sends. */
    private final Map<String, List<X509Certificate>> bundles = new HashMap<>();

    private long pause = FIRST_PAUSE_MILLIS;

    private WorkloadApiStream(Subscriber subscriber) {
        this.subscriber = subscriber;
    }

    static AutoCloseable start(String socket, Subscriber subscriber) throws URISyntaxException {
        WorkloadApiStream stream = new WorkloadApiStream(subscriber);
        // The library's own threads are no daemons, and would keep a finished program alive.
        ExecutorService threads = new ThreadPoolExecutor(
                0, Integer.MAX_VALUE, 1, TimeUnit.SECONDS, new SynchronousQueue<>(), WorkloadApiStream::daemon);
        // Made here, so that a missing transport stops start-up at once.
        ManagedChannelWrapper channel =
                GrpcManagedChannelFactory.newChannel(new URI("unix", "", socket, null, null), threads);
        Thread thread = daemon(() -> stream.run(channel));
        thread.start();
        return () -> {
            stream.closed.countDown();
            thread.interrupt();
        };
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "jsse-spiffe");
        thread.setDaemon(true);
        return thread;
    }

    private void run(ManagedChannelWrapper channel) {
        try {
            follow(channel);
            while (!closed.await(pause, TimeUnit.MILLISECONDS)) {
                pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS);
                // The channel would otherwise wait for up to two minutes between its attempts to connect.
                channel.getChannel().resetConnectBackoff();
                follow(channel);
            }
        } catch (InterruptedException closing) {
            // Only closing interrupts this thread, which now ends.
        } finally {
            channel.close();
        }
    }

    private void follow(ManagedChannelWrapper channel) {
        try {
            SpiffeWorkloadAPIGrpc.newBlockingStub(channel.getChannel())
                    .withInterceptors(new SecurityHeaderInterceptor())
                    .fetchX509SVID(Workload.X509SVIDRequest.getDefaultInstance())
                    .forEachRemaining(this::deliver);
        } catch (RuntimeException | LinkageError e) {
            subscriber.failed(new IOException("The Workload API gives no SVID", e));
        }
    }

    /** An SVID or a bundle that can't be read keeps its last good value, and holds back no change of the others. */
    private void deliver(Workload.X509SVIDResponse response) {
        if (response.getSvidsCount() == 0) {
            subscriber.failed(new IOException("The Workload API sent no SVID"));
            return;
        }
        pause = FIRST_PAUSE_MILLIS;
        Workload.X509SVID own = response.getSvids(0);
        CertificateMaterial material = CertificateMaterial.empty();
        Exception failure = null;
        try {
            X509Svid svid = X509Svid.parseRaw(
                    own.getX509Svid().toByteArray(), own.getX509SvidKey().toByteArray());
            material = material.withKey("svid", svid.getPrivateKey(), svid.getChain());
        } catch (X509SvidException | RuntimeException e) {
            failure = e;
        }
        Map<String, ByteString> sent = new TreeMap<>();
        for (Map.Entry<String, ByteString> federated :
                response.getFederatedBundlesMap().entrySet()) {
            try {
                sent.put(TrustDomain.parse(federated.getKey()).getName(), federated.getValue());
            } catch (RuntimeException e) {
                failure = new IOException("The name of a federated trust domain can't be read", e);
            }
        }
        sent.put(SpiffeId.parse(own.getSpiffeId()).getTrustDomain().getName(), own.getBundle());
        bundles.keySet().retainAll(sent.keySet());
        for (Map.Entry<String, ByteString> bundle : sent.entrySet()) {
            String domain = bundle.getKey();
            try {
                bundles.put(domain, authorities(domain, bundle.getValue()));
            } catch (X509BundleException e) {
                failure = new IOException("The bundle of " + domain + " can't be read", e);
            }
            material = material.withTrustDomain(domain, bundles.getOrDefault(domain, List.of()));
        }
        subscriber.update(material);
        if (failure != null) {
            subscriber.failed(failure);
        }
    }

    /** In a fixed order, so that an unchanged bundle is seen as such. */
    private static List<X509Certificate> authorities(String domain, ByteString der) throws X509BundleException {
        if (der.isEmpty()) {
            // The domain has revoked all its CAs. The library would take that for a damaged bundle.
            return List.of();
        }
        return X509Bundle.parse(TrustDomain.parse(domain), der.toByteArray()).getX509Authorities().stream()
                .sorted(Comparator.comparing(X509Certificate::getSerialNumber))
                .toList();
    }
}
