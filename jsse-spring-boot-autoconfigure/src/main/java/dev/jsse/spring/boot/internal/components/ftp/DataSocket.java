package dev.jsse.spring.boot.internal.components.ftp;

import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import javax.net.ssl.SSLSocket;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * A data channel that reads before it closes. A TLS 1.3 ticket is good for one resumption, and the next one arrives on
 * this channel, where an upload would never read it.
 */
final class DataSocket extends ForwardingSocket {

    private static final int TICKET_WAIT_MILLIS = 10_000;
    private static final Log LOG = LogFactory.getLog(DataSocket.class);

    private final SSLSocket socket;
    private final boolean tls13;
    private volatile boolean hasRead;

    DataSocket(SSLSocket socket) {
        super(socket);
        this.socket = socket;
        this.tls13 = socket.getSession().getProtocol().equals("TLSv1.3");
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return new FilterInputStream(socket.getInputStream()) {
            @Override
            public int read() throws IOException {
                hasRead = true;
                return in.read();
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                hasRead = true;
                return in.read(bytes, offset, length);
            }

            @Override
            public void close() throws IOException {
                DataSocket.this.close();
            }
        };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        return new FilterOutputStream(socket.getOutputStream()) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length);
            }

            @Override
            public void close() throws IOException {
                DataSocket.this.close();
            }
        };
    }

    @Override
    @SuppressWarnings("UnsynchronizedOverridesSynchronized") // The wrapped socket does its own locking.
    public void close() throws IOException {
        try (socket) {
            if (tls13 && !hasRead && !socket.isClosed()) {
                socket.shutdownOutput();
                readTicket();
            }
        }
    }

    /** The server's reply on the control channel tells whether the transfer succeeded; a failure here does not. */
    private void readTicket() {
        try {
            socket.setSoTimeout(TICKET_WAIT_MILLIS);
            socket.getInputStream().read();
        } catch (IOException e) {
            LOG.debug("The server did not close the data channel cleanly", e);
        }
    }
}
