package dev.jsse.testing;

import dev.jsse.TlsContext;
import java.nio.ByteBuffer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLEngineResult;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLPeerUnverifiedException;

/** A finished handshake between two engines in memory. */
public record Handshake(SSLEngine client, SSLEngine server) {

    private static final int BUFFER = 128 * 1024;
    private static final int MOST_ROUNDS = 100;

    /** A client of localhost against a server. The first side to refuse throws. */
    public static Handshake between(SSLContext client, SSLContext server) throws SSLException {
        return between(client.createSSLEngine("localhost", 443), server.createSSLEngine());
    }

    /** The common name that a context's server presents to this client of localhost. */
    public static String nameServedTo(SSLContext client, TlsContext server) throws SSLException {
        return between(client, server.server().sslContext()).serverName();
    }

    public static Handshake between(SSLEngine client, SSLEngine server) throws SSLException {
        client.setUseClientMode(true);
        server.setUseClientMode(false);
        client.beginHandshake();
        server.beginHandshake();
        return new Handshake(client, server).finish();
    }

    /** Runs until neither side has more to say, so session tickets have arrived too. */
    public Handshake finish() throws SSLException {
        ByteBuffer toServer = ByteBuffer.allocate(BUFFER);
        ByteBuffer toClient = ByteBuffer.allocate(BUFFER);
        ByteBuffer plain = ByteBuffer.allocate(BUFFER);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            boolean moved = step(client, toClient, toServer, plain);
            if (!step(server, toServer, toClient, plain) && !moved && isDone(client) && isDone(server)) {
                return this;
            }
        }
        throw new IllegalStateException("The handshake stalled");
    }

    public String protocol() {
        return client.getSession().getProtocol();
    }

    public String suite() {
        return client.getSession().getCipherSuite();
    }

    /** The common name that the server presented. */
    public String serverName() throws SSLPeerUnverifiedException {
        return TestFiles.commonName(client.getSession().getPeerCertificates()[0]);
    }

    /** The common name that the client presented. */
    public String clientName() throws SSLPeerUnverifiedException {
        return TestFiles.commonName(server.getSession().getPeerCertificates()[0]);
    }

    /** Whether this took up the session of an earlier one. A resumed session keeps its time of creation. */
    public boolean resumed(Handshake earlier) {
        return client.getSession().getCreationTime()
                == earlier.client.getSession().getCreationTime();
    }

    private static boolean isDone(SSLEngine engine) {
        return engine.getHandshakeStatus() == SSLEngineResult.HandshakeStatus.NOT_HANDSHAKING;
    }

    private static boolean step(SSLEngine engine, ByteBuffer in, ByteBuffer out, ByteBuffer plain) throws SSLException {
        in.flip();
        int consumed = engine.unwrap(in, plain).bytesConsumed();
        in.compact();
        boolean worked = false;
        for (Runnable task = engine.getDelegatedTask(); task != null; task = engine.getDelegatedTask()) {
            task.run();
            worked = true;
        }
        return engine.wrap(ByteBuffer.allocate(0), out).bytesProduced() > 0 || consumed > 0 || worked;
    }
}
