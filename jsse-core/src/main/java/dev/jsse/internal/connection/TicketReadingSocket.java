package dev.jsse.internal.connection;

import dev.jsse.internal.Warnings;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.System.Logger.Level;
import javax.net.ssl.SSLSocket;

/**
 * A linked socket that reads before it closes. A TLS 1.3 ticket is good for one resumption, and the next one arrives on
 * this connection, where an upload would never read it.
 */
final class TicketReadingSocket extends ForwardingSocket {

    private static final int TICKET_WAIT_MILLIS = 10_000;

    private final SSLSocket socket;
    private volatile boolean tls13;
    private volatile boolean hasRead;

    TicketReadingSocket(SSLSocket socket) {
        super(socket);
        this.socket = socket;
    }

    @Override
    public void startHandshake() throws IOException {
        socket.startHandshake();
        noteProtocol();
    }

    private void noteProtocol() {
        tls13 = socket.getSession().getProtocol().equals("TLSv1.3");
    }

    @Override
    public InputStream getInputStream() throws IOException {
        return new ArrayFilterInputStream(socket.getInputStream()) {
            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                hasRead = true;
                return in.read(bytes, offset, length);
            }

            @Override
            public void close() throws IOException {
                TicketReadingSocket.this.close();
            }
        };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        noteProtocol();
        return new FilterOutputStream(socket.getOutputStream()) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                out.write(bytes, offset, length);
            }

            @Override
            public void close() throws IOException {
                TicketReadingSocket.this.close();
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

    /** The protocol above tells whether the upload succeeded, as FTP does on its control channel; this does not. */
    private void readTicket() {
        try {
            socket.setSoTimeout(TICKET_WAIT_MILLIS);
            socket.getInputStream().read();
        } catch (IOException e) {
            Warnings.LOG.log(Level.DEBUG, "The server did not close a linked connection cleanly", e);
        }
    }
}
