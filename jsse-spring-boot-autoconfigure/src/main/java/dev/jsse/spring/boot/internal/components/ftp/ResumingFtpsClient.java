package dev.jsse.spring.boot.internal.components.ftp;

import dev.jsse.LinkedSockets;
import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.TlsComponent;
import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.util.Arrays;
import java.util.Objects;
import javax.net.ServerSocketFactory;
import javax.net.SocketFactory;
import javax.net.ssl.HostnameVerifier;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.TrustManager;
import org.apache.commons.net.ftp.FTPReply;
import org.apache.commons.net.ftp.FTPSClient;
import org.jspecify.annotations.Nullable;

/**
 * Lets Commons Net open plain sockets, and layers TLS over each itself. Left alone, it would check a data channel
 * against the server's address instead of its name, and could not resume the control channel's session there.
 */
final class ResumingFtpsClient extends FTPSClient {

    private static final String PRIVATE = "P";

    private final TlsComponent component;
    private @Nullable LinkedSockets channels;
    private String host = "";
    private boolean dataProtected;
    private boolean openingData;

    ResumingFtpsClient(TlsComponent component, boolean implicit) {
        super(implicit);
        this.component = component;
    }

    @Override
    protected void sslNegotiation() throws IOException {
        channels = component.client().linkedSockets();
        host = _hostname_ != null ? _hostname_ : new InetSocketAddress(getRemoteAddress(), 0).getHostString();
        dataProtected = false;
        SSLSocket control = handshake(_socket_);
        _socket_ = control;
        _controlInput_ = new BufferedReader(new InputStreamReader(control.getInputStream(), getControlEncoding()));
        _controlOutput_ = new BufferedWriter(new OutputStreamWriter(control.getOutputStream(), getControlEncoding()));
        HostnameVerifier further = getHostnameVerifier();
        if (further != null && !further.verify(host, control.getSession())) {
            control.close();
            throw new SSLHandshakeException("The application's host name verifier refused " + host);
        }
    }

    /** Protection is asked for this late because some servers grant it only after login. */
    @Override
    protected @Nullable Socket _openDataConnection_(String command, @Nullable String argument) throws IOException {
        if (!dataProtected) {
            execPBSZ(0);
            execPROT(PRIVATE);
        }
        Socket plain;
        openingData = true;
        try {
            plain = super._openDataConnection_(command, argument);
        } finally {
            openingData = false;
        }
        return plain == null ? null : handshake(plain);
    }

    /** If it sees a proxy, Commons Net adds TLS of its own. The socket factory goes through the proxy regardless. */
    @Override
    public @Nullable Proxy getProxy() {
        return openingData ? null : super.getProxy();
    }

    @Override
    public void execPROT(@Nullable String level) throws IOException {
        if (!PRIVATE.equals(level)) {
            throw new SSLException(component + " keeps the data channel protected: only PROT P is sent");
        }
        if (sendCommand("PROT", PRIVATE) != FTPReply.COMMAND_OK) {
            throw new SSLException("The server won't protect the data channel: " + getReplyString());
        }
        dataProtected = true;
    }

    @Override
    public int sendCommand(String command, @Nullable String arguments) throws IOException {
        if (command.equalsIgnoreCase("CCC")) {
            throw new SSLException(component + " keeps the control channel protected: CCC is not sent");
        }
        if (command.equalsIgnoreCase("REIN")) {
            dataProtected = false;
        }
        return super.sendCommand(command, arguments);
    }

    /** Commons Net drops the factories here, and with them the application's proxy. */
    @Override
    public void disconnect() throws IOException {
        SocketFactory sockets = _socketFactory_;
        ServerSocketFactory serverSockets = _serverSocketFactory_;
        super.disconnect();
        setSocketFactory(sockets);
        setServerSocketFactory(serverSockets);
    }

    @Override
    public void setKeyManager(@Nullable KeyManager own) {
        throw ownManager();
    }

    @Override
    public void setTrustManager(@Nullable TrustManager own) {
        throw ownManager();
    }

    @Override
    public void setEnabledProtocols(String @Nullable [] protocols) {
        if (protocols != null && !component.client().protocols().containsAll(Arrays.asList(protocols))) {
            throw component.conflict("FTPSClient.setEnabledProtocols", "the protocols");
        }
        super.setEnabledProtocols(protocols);
    }

    @Override
    public void setEnabledCipherSuites(String @Nullable [] suites) {
        if (suites != null && !component.client().cipherSuites().containsAll(Arrays.asList(suites))) {
            throw component.conflict("FTPSClient.setEnabledCipherSuites", "the cipher suites");
        }
        super.setEnabledCipherSuites(suites);
    }

    private TlsConfigurationException ownManager() {
        return component.error("This client takes its keys and trust from the context.", "Move yours there.");
    }

    private SSLSocket handshake(Socket plain) throws IOException {
        try {
            SSLSocket socket = Objects.requireNonNull(channels).secure(plain, host);
            if (getProtocols() != null) {
                socket.setEnabledProtocols(getProtocols());
            }
            if (getSuites() != null) {
                socket.setEnabledCipherSuites(getSuites());
            }
            socket.startHandshake();
            return socket;
        } catch (IOException | RuntimeException e) {
            plain.close();
            throw e;
        }
    }
}
