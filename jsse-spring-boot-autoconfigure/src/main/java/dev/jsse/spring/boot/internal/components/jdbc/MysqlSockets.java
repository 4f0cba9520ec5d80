package dev.jsse.spring.boot.internal.components.jdbc;

import com.mysql.cj.conf.PropertyKey;
import com.mysql.cj.conf.PropertySet;
import com.mysql.cj.conf.RuntimeProperty;
import com.mysql.cj.log.Log;
import com.mysql.cj.protocol.ServerSession;
import com.mysql.cj.protocol.SocketConnection;
import com.mysql.cj.protocol.StandardSocketFactory;
import dev.jsse.spring.boot.internal.components.jsse.SideHandles;
import java.io.Closeable;
import java.io.IOException;
import javax.net.ssl.SSLSocket;
import org.jspecify.annotations.Nullable;

/** MySQL's {@code socketFactory}. */
public final class MysqlSockets extends StandardSocketFactory {

    /** For the driver. */
    public MysqlSockets() {}

    /** A data source's own {@code propertiesTransform} takes the place of {@link MysqlModeCheck}. */
    @Override
    @SuppressWarnings("TypeParameterUnusedInFormals") // The driver's signature.
    public <T extends Closeable> T connect(String hostName, int portNumber, PropertySet properties, int loginTimeout)
            throws IOException {
        MysqlModeCheck.checkMode(properties.getEnumProperty(PropertyKey.sslMode).getStringValue());
        return super.connect(hostName, portNumber, properties, loginTimeout);
    }

    @Override
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The driver's signature.
    public <T extends Closeable> T performTlsHandshake(
            SocketConnection connection, @Nullable ServerSession session, @Nullable Log log) throws IOException {
        RuntimeProperty<String> handle = connection.getPropertySet().getStringProperty(JdbcDriver.HANDLE);
        SSLSocket socket = (SSLSocket) SideHandles.sockets(handle == null ? null : handle.getValue())
                .createSocket(rawSocket, host, port, true);
        sslSocket = socket;
        socket.startHandshake();
        return (T) socket;
    }
}
