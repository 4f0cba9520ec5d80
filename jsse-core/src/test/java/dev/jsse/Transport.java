package dev.jsse;

import dev.jsse.testing.Unchecked;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** The ways for a client and a server to meet. Each lets a refusal run its course, so that both ends learn of it. */
enum Transport {
    ENGINES,
    SOCKETS,
    /** The client puts TLS on a socket of its own, and leaves the handshake to {@code getSession}. */
    LAYERED_SOCKETS;

    private static final int PATIENCE_MILLIS = 20_000;

    /** Whether both ends were content. */
    boolean meet(SSLContext client, Consumer<SSLParameters> limits, SSLContext server) {
        return Unchecked.get(() -> this == ENGINES ? engines(client, limits, server) : sockets(client, limits, server));
    }

    boolean meet(SSLContext client, String protocol, SSLContext server) {
        return meet(client, only -> only.setProtocols(new String[] {protocol}), server);
    }

    private static boolean engines(SSLContext clients, Consumer<SSLParameters> limits, SSLContext servers)
            throws SSLException {
        SSLEngine client = clients.createSSLEngine("localhost", 443);
        client.setUseClientMode(true);
        SSLParameters parameters = client.getSSLParameters();
        limits.accept(parameters);
        client.setSSLParameters(parameters);
        SSLEngine server = servers.createSSLEngine("192.0.2.7", 50_000);
        server.setUseClientMode(false);
        client.beginHandshake();
        server.beginHandshake();
        ByteBuffer toServer = ByteBuffer.allocate(65_536);
        ByteBuffer toClient = ByteBuffer.allocate(65_536);
        boolean content = true;
        for (int round = 0; round < 30; round++) {
            content &= step(client, toClient, toServer);
            content &= step(server, toServer, toClient);
        }
        client.closeOutbound();
        server.closeOutbound();
        return content;
    }

    private static boolean step(SSLEngine engine, ByteBuffer in, ByteBuffer out) {
        try {
            try {
                engine.unwrap(in.flip(), ByteBuffer.allocate(20_000));
            } finally {
                in.compact();
            }
            for (Runnable task = engine.getDelegatedTask(); task != null; task = engine.getDelegatedTask()) {
                task.run();
            }
            engine.wrap(ByteBuffer.allocate(0), out);
            return true;
        } catch (SSLException e) {
            return false;
        }
    }

    /** The plain sockets stay open until both ends are done, so that no reset overtakes an alert. */
    private boolean sockets(SSLContext clients, Consumer<SSLParameters> limits, SSLContext servers) throws Exception {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
                Socket near = this == SOCKETS
                        ? clients.getSocketFactory().createSocket("localhost", listener.getLocalPort())
                        : new Socket("localhost", listener.getLocalPort());
                Socket far = listener.accept()) {
            near.setSoTimeout(PATIENCE_MILLIS);
            far.setSoTimeout(PATIENCE_MILLIS);
            FutureTask<Boolean> served = new FutureTask<>(() -> {
                try {
                    servers.getSocketFactory()
                            .createSocket(far, null, false)
                            .getOutputStream()
                            .write(1);
                    return true;
                } catch (IOException e) {
                    return false;
                }
            });
            new Thread(served).start();
            SSLSocket client = this == SOCKETS
                    ? (SSLSocket) near
                    : (SSLSocket) clients.getSocketFactory().createSocket(near, "localhost", near.getPort(), false);
            SSLParameters parameters = client.getSSLParameters();
            limits.accept(parameters);
            client.setSSLParameters(parameters);
            boolean answered = reads(client);
            return served.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS) && answered;
        }
    }

    private boolean reads(SSLSocket client) {
        try {
            if (this == LAYERED_SOCKETS) {
                client.getSession();
            }
            return client.getInputStream().read() == 1;
        } catch (IOException e) {
            return false;
        }
    }
}
