package dev.jsse.spring.boot.internal.components.jdbc;

import com.mysql.cj.conf.RuntimeProperty;
import com.mysql.cj.log.Log;
import com.mysql.cj.protocol.ServerSession;
import com.mysql.cj.protocol.SocketConnection;
import com.mysql.cj.protocol.StandardSocketFactory;
import java.io.Closeable;
import java.io.IOException;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** MySQL's {@code socketFactory}. */
public final class MysqlSockets extends StandardSocketFactory {

    /** For the driver. */
    public MysqlSockets() {}

    @Override
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The driver's signature.
    public <T extends Closeable> T performTlsHandshake(
            SocketConnection connection, @Nullable ServerSession session, @Nullable Log log) throws IOException {
        RuntimeProperty<String> handle = connection.getPropertySet().getStringProperty(Driver.HANDLE);
        SSLSocket socket = (SSLSocket)
                Handles.sockets(handle == null ? null : handle.getValue()).createSocket(rawSocket, host, port, true);
        sslSocket = socket;
        socket.startHandshake();
        return (T) socket;
    }
}
