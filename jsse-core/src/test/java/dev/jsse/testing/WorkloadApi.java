package dev.jsse.testing;

import com.google.protobuf.ByteString;
import io.grpc.Server;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.epoll.EpollServerDomainSocketChannel;
import io.grpc.netty.shaded.io.netty.channel.unix.DomainSocketAddress;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import io.spiffe.workloadapi.grpc.SpiffeWorkloadAPIGrpc;
import io.spiffe.workloadapi.grpc.Workload;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.KeyUsage;

/** Serves the SPIFFE Workload API on a Unix socket, as an agent does for one workload. */
public final class WorkloadApi extends SpiffeWorkloadAPIGrpc.SpiffeWorkloadAPIImplBase implements AutoCloseable {

    private final Path socket;
    private final List<StreamObserver<Workload.X509SVIDResponse>> streams = new CopyOnWriteArrayList<>();
    private Workload.X509SVIDResponse response;
    private EpollEventLoopGroup threads;
    private Server server;

    public WorkloadApi(Path socket, TestCertificate svid, Map<String, TestCertificate> federated) {
        this.socket = socket;
        push(svid, federated);
        start();
    }

    /** An X.509-SVID with these names, of which the first is its ID. */
    public static TestCertificate svid(TestCertificate ca, String commonName, String... names) {
        return ca.issue(commonName)
                .names(names)
                .with(() -> Extension.create(Extension.keyUsage, true, new KeyUsage(KeyUsage.digitalSignature)))
                .build();
    }

    public String address() {
        return "unix://" + socket;
    }

    public void start() {
        threads = new EpollEventLoopGroup(1);
        server = Unchecked.get(() -> NettyServerBuilder.forAddress(new DomainSocketAddress(socket.toString()))
                .channelType(EpollServerDomainSocketChannel.class)
                .bossEventLoopGroup(threads)
                .workerEventLoopGroup(threads)
                .addService(this)
                .build()
                .start());
    }

    /** The SVID's issuer is the bundle of its own trust domain. */
    public synchronized void push(TestCertificate svid, Map<String, TestCertificate> federated) {
        Workload.X509SVIDResponse.Builder next = Workload.X509SVIDResponse.newBuilder()
                .addSvids(Workload.X509SVID
                        .newBuilder()
                        .setSpiffeId((String) Unchecked.get(svid.certificate()::getSubjectAlternativeNames)
                                .iterator()
                                .next()
                                .get(1))
                        .setX509Svid(der(svid))
                        .setX509SvidKey(
                                ByteString.copyFrom(svid.keys().getPrivate().getEncoded()))
                        .setBundle(der(svid.issuer())));
        federated.forEach((domain, ca) -> next.putFederatedBundles("spiffe://" + domain, der(ca)));
        response = next.build();
        streams.forEach(stream -> stream.onNext(response));
    }

    /** Sends the last response again, with a change. */
    public synchronized void pushChanged(Consumer<Workload.X509SVIDResponse.Builder> change) {
        Workload.X509SVIDResponse.Builder changed = response.toBuilder();
        change.accept(changed);
        streams.forEach(stream -> stream.onNext(changed.build()));
    }

    /** Ends each stream with no error. */
    public synchronized void endStreams() {
        streams.forEach(StreamObserver::onCompleted);
        streams.clear();
    }

    public int openStreams() {
        return streams.size();
    }

    @Override
    public synchronized void fetchX509SVID(
            Workload.X509SVIDRequest request, StreamObserver<Workload.X509SVIDResponse> stream) {
        ((ServerCallStreamObserver<?>) stream).setOnCancelHandler(() -> streams.remove(stream));
        streams.add(stream);
        stream.onNext(response);
    }

    private static ByteString der(TestCertificate certificate) {
        return ByteString.copyFrom(Unchecked.get(certificate.certificate()::getEncoded));
    }

    @Override
    public void close() {
        Unchecked.get(() -> server.shutdownNow().awaitTermination(10, TimeUnit.SECONDS));
        threads.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
        streams.clear();
    }
}
