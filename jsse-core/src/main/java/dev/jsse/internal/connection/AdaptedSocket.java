package dev.jsse.internal.connection;

import dev.jsse.internal.provider.ProviderAdapter;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.SocketException;
import java.util.List;
import javax.net.ssl.SNIServerName;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/**
 * Makes Conscrypt's or BCJSSE's socket behave as libraries expect of the JDK's. It lies beneath a
 * {@link TrackedSocket}, which starts every handshake through {@link #startHandshake()}.
 */
final class AdaptedSocket extends ForwardingSocket {

    private final ProviderAdapter adapter;
    private final @Nullable RecordingSocket plain;
    private volatile boolean finished;

    AdaptedSocket(SSLSocket socket, ProviderAdapter adapter, @Nullable String host, @Nullable RecordingSocket plain) {
        super(socket);
        this.adapter = adapter;
        this.plain = plain;
        if (host != null && !host.isEmpty()) {
            adapter.setHost(socket, host);
        } else if (socket.getUseClientMode()) {
            setHostFrom(socket.getRemoteSocketAddress());
        }
    }

    @Override
    public void connect(SocketAddress endpoint, int timeout) throws IOException {
        // Conscrypt has one field for the host and the server name, and a name that a library has set must stay.
        List<SNIServerName> names = getSSLParameters().getServerNames();
        super.connect(endpoint, timeout);
        setHostFrom(endpoint);
        if (names != null && !names.isEmpty()) {
            SSLParameters parameters = getSSLParameters();
            parameters.setServerNames(names);
            setSSLParameters(parameters);
        }
    }

    private void setHostFrom(@Nullable SocketAddress address) {
        if (address instanceof InetSocketAddress inet) {
            adapter.setHost(tls(), inet.getHostString());
        }
    }

    /** Neither provider shakes hands a second time, and BCJSSE throws if it is asked to. */
    @Override
    public void startHandshake() throws IOException {
        if (finished) {
            return;
        }
        try {
            adapter.beforeHandshake(tls());
            super.startHandshake();
        } catch (InterruptedIOException | SocketException e) {
            throw e;
        } catch (IOException e) {
            throw Adaptations.asHandshakeFailure(e);
        }
        if (!getUseClientMode() && getNeedClientAuth()) {
            requireCertificate();
        }
        finished = true;
    }

    private void requireCertificate() throws IOException {
        try {
            Adaptations.requireCertificate(getSession());
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The wrapped socket does its own locking.
    public void close() throws IOException {
        if (plain == null || !adapter.isNative() || !plain.isClosed()) {
            super.close();
            return;
        }
        plain.seemOpen(true);
        try {
            super.close();
        } finally {
            plain.seemOpen(false);
        }
    }

    /** After a failed handshake, BCJSSE's own stream throws an unchecked exception. */
    @Override
    public InputStream getInputStream() throws IOException {
        return new ArrayFilterInputStream(super.getInputStream()) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                if (!finished && isClosed()) {
                    throw new SocketException("Socket is closed");
                }
                return in.read(bytes, offset, length);
            }
        };
    }

    @Override
    public @Nullable String getApplicationProtocol() {
        String protocol = super.getApplicationProtocol();
        return protocol == null && finished ? "" : protocol;
    }
}
