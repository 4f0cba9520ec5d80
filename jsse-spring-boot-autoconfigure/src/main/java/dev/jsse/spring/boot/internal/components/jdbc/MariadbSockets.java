package dev.jsse.spring.boot.internal.components.jdbc;

import dev.jsse.spring.boot.internal.components.jsse.SideHandles;
import java.io.IOException;
import java.net.Socket;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.HostAddress;
import org.mariadb.jdbc.export.ExceptionFactory;
import org.mariadb.jdbc.plugin.TlsSocketPlugin;

/**
 * MariaDB's {@code tlsSocketType}. The driver makes one for each connection, asks it for managers, and then for a
 * socket. Only the first call says where the connection goes, and only the last can take our context.
 */
public final class MariadbSockets implements TlsSocketPlugin {

    static final String TYPE = "jsse";

    private @Nullable String handle;
    private @Nullable String host;

    /** For the driver. */
    public MariadbSockets() {}

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public TrustManager[] getTrustManager(Configuration configuration, ExceptionFactory errors, HostAddress address) {
        handle = configuration.nonMappedOptions().getProperty(JdbcDriver.HANDLE);
        host = address.host;
        return new TrustManager[0];
    }

    @Override
    public KeyManager[] getKeyManager(Configuration configuration, ExceptionFactory errors) {
        return new KeyManager[0];
    }

    @Override
    public SSLSocket createSocket(Socket socket, SSLSocketFactory driversOwn) throws IOException {
        if (host == null) {
            throw new SSLException("MariaDB's driver did not name the server; the jdbc component needs a TCP address");
        }
        return (SSLSocket) SideHandles.sockets(handle).createSocket(socket, host, socket.getPort(), true);
    }

    /** What version 4 of the driver calls instead. */
    public SSLSocket createSocket(Socket socket, SSLSocketFactory driversOwn, String serverName) throws IOException {
        return createSocket(socket, driversOwn);
    }

    /** The context has checked the server's name in the handshake. */
    @Override
    public void verify(String host, SSLSession session, long serverThread) {}
}
