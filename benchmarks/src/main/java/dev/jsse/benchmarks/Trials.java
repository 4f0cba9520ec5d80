package dev.jsse.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** The kinds of work that are measured in one JVM, all in TLS 1.3. */
final class Trials {

    private static final int ENGINES = 200;
    private static final int RECORD = 16_000;
    private static final int RECORDS = 128;

    private Trials() {}

    /** The server's part of a handshake. Only if {@code resume} is set does the client offer its last session. */
    static Trial server(SSLContext server, SSLContext client, Supplier<String> host, boolean mutual, boolean resume)
            throws SSLException {
        Wire wire = new Wire();
        SSLEngine first = clientEngine(client, host.get(), resume);
        wire.handshake(serverEngine(server, mutual), first);
        return () -> {
            long begun = System.currentTimeMillis();
            SSLEngine peer = clientEngine(client, host.get(), resume);
            long start = Trial.CLOCK.getCurrentThreadCpuTime();
            SSLEngine engine = serverEngine(server, mutual);
            long spent = Trial.CLOCK.getCurrentThreadCpuTime() - start + wire.handshake(engine, peer);
            // A resumed session keeps its time of creation.
            long created = peer.getSession().getCreationTime();
            wire.close(engine);
            if (resume ? created != first.getSession().getCreationTime() : created < begun) {
                throw new SSLException(resume ? "The session was not resumed" : "The session was resumed");
            }
            return spent;
        };
    }

    /** The client's part of a full handshake, with the host check. */
    static Trial client(SSLContext client, SSLContext server) {
        Wire wire = new Wire();
        return () -> {
            long start = Trial.CLOCK.getCurrentThreadCpuTime();
            SSLEngine engine = clientEngine(client, "localhost", false);
            long spent = Trial.CLOCK.getCurrentThreadCpuTime() - start;
            return spent + wire.handshake(engine, serverEngine(server, false));
        };
    }

    /** The server's part on loopback. The client reads no ticket, so it can't resume. */
    static Trial socket(SSLContext server, SSLContext client) throws IOException {
        ServerSocket listener =
                server.getServerSocketFactory().createServerSocket(0, 1, InetAddress.getLoopbackAddress());
        return () -> {
            try (Socket plain = new Socket(listener.getInetAddress(), listener.getLocalPort())) {
                plain.setTcpNoDelay(true);
                SSLSocket peer =
                        (SSLSocket) client.getSocketFactory().createSocket(plain, "localhost", plain.getPort(), false);
                CompletableFuture<?> peerDone = CompletableFuture.runAsync(peer::getSession);
                long begun = System.currentTimeMillis();
                long start = Trial.CLOCK.getCurrentThreadCpuTime();
                try (SSLSocket accepted = (SSLSocket) listener.accept()) {
                    accepted.setTcpNoDelay(true);
                    accepted.startHandshake();
                    long spent = Trial.CLOCK.getCurrentThreadCpuTime() - start;
                    peerDone.join();
                    if (accepted.getSession().getCreationTime() < begun) {
                        throw new SSLException("The session was resumed");
                    }
                    return spent;
                }
            }
        };
    }

    /** One new engine. They are made in batches, since one takes little longer than a look at the clock. */
    static Trial engine(SSLContext server) {
        SSLEngine[] kept = new SSLEngine[ENGINES];
        return () -> {
            long start = Trial.CLOCK.getCurrentThreadCpuTime();
            for (int i = 0; i < kept.length; i++) {
                kept[i] = serverEngine(server, false);
            }
            return (double) (Trial.CLOCK.getCurrentThreadCpuTime() - start) / kept.length;
        };
    }

    /** The server's part in reading one full record and writing it back. */
    static Trial bulk(SSLContext server, SSLContext client) {
        ByteBuffer data = ByteBuffer.allocate(RECORD);
        Wire wire = new Wire();
        return () -> {
            // A new connection each time, or one contender would keep whatever luck its engine had in the heap.
            SSLEngine engine = serverEngine(server, false);
            SSLEngine peer = clientEngine(client, "localhost", true);
            wire.handshake(engine, peer);
            long spent = 0;
            for (int i = 0; i < RECORDS; i++) {
                spent += wire.echo(engine, peer, data);
            }
            wire.close(engine);
            return (double) spent / RECORDS;
        };
    }

    private static SSLEngine serverEngine(SSLContext context, boolean mutual) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(false);
        if (mutual) {
            engine.setNeedClientAuth(true);
        }
        return engine;
    }

    /** The JDK keeps sessions by host and port, and none for an engine with no port. */
    private static SSLEngine clientEngine(SSLContext context, String host, boolean resume) {
        SSLEngine engine = context.createSSLEngine(host, resume ? 443 : -1);
        engine.setUseClientMode(true);
        SSLParameters parameters = engine.getSSLParameters();
        parameters.setEndpointIdentificationAlgorithm("HTTPS");
        engine.setSSLParameters(parameters);
        return engine;
    }
}
