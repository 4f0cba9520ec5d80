package dev.jsse.spring.boot.ftp;

import org.apache.commons.net.ftp.FTPSClient;

/**
 * Makes FTPS clients with the {@code ftp} component's context. Their data channels are always protected and resume the
 * control channel's session, so there is no need to send {@code PBSZ} or {@code PROT}.
 */
public interface FtpsClients {

    /** A new client that connects in plain text and then requires {@code AUTH TLS}, by default on port 21. */
    FTPSClient explicit();

    /** A new client that begins with TLS, by default on port 990. */
    FTPSClient implicit();
}
