package dev.jsse.spring.boot.internal.components.jdbc;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import javax.net.SocketFactory;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.export.SslMode;
import org.mariadb.jdbc.util.ConfigurableSocketFactory;

/**
 * MariaDB's {@code socketFactory}, the one hook that runs without TLS too. The driver ignores the case of a key, so a
 * data source's property {@code sslmode} may beat the URL's {@code sslMode}, depending on the order of a hash table.
 */
public final class MariadbModeCheck extends ConfigurableSocketFactory {

    private final SocketFactory plain = SocketFactory.getDefault();

    /** For the driver. */
    public MariadbModeCheck() {}

    @Override
    public void setConfiguration(Configuration configuration, String host) {
        if (configuration.sslMode() != SslMode.VERIFY_FULL && configuration.sslMode() != SslMode.VERIFY_CA) {
            throw new IllegalStateException(JdbcDriver.MARIADB.overridden("sslMode"));
        }
        if (!MariadbSockets.TYPE.equals(configuration.tlsSocketType())) {
            throw new IllegalStateException(JdbcDriver.MARIADB.overridden("tlsSocketType"));
        }
    }

    @Override
    public Socket createSocket() throws IOException {
        return plain.createSocket();
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return plain.createSocket(host, port);
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) throws IOException {
        return plain.createSocket(host, port, local, localPort);
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        return plain.createSocket(host, port);
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) throws IOException {
        return plain.createSocket(host, port, local, localPort);
    }
}
