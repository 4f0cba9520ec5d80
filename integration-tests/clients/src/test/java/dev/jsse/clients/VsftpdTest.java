package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.jsse.kit.App;
import dev.jsse.kit.Daemon;
import dev.jsse.testing.PlainJsse;
import java.io.IOException;
import java.nio.file.Files;
import org.apache.commons.net.ftp.FTPSClient;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The data channel against a server that demands the control channel's session there. */
@Tag("debian")
class VsftpdTest extends FtpsTransfers {

    private static final String ANONYMOUS = "anonymous";

    @ParameterizedTest
    @CsvSource({"false, TLSv1.2", "false, TLSv1.3", "true, TLSv1.2", "true, TLSv1.3"})
    void everyDataChannelResumes(boolean implicit, String protocol) throws IOException {
        config("secure-socket-protocols", protocol);
        int port = vsftpd(implicit);
        App app = start("ftp");
        FTPSClient client = client(app, implicit);
        logIn(client, port, ANONYMOUS);
        assertTransfers(client);

        // Neither a rotation nor another client of the same server takes the session away.
        identity(BOB);
        app.reload("ftp");
        FTPSClient other = client(app, implicit);
        logIn(other, port, ANONYMOUS);
        assertTransfers(other);
        assertTransfers(client);
        client.enterLocalActiveMode();
        assertTransfers(client);
        assertThat(System.getProperty("jdk.tls.client.enableSessionTicketExtension"))
                .isNull();
    }

    @Test
    void theServerRefusesAStockClient() throws IOException {
        FTPSClient stock = new FTPSClient(PlainJsse.context(ALICE, CA));
        closing(stock::disconnect);
        logIn(stock, vsftpd(false), ANONYMOUS);
        stock.execPBSZ(0);
        stock.execPROT("P");
        // It fails in the handshake or after it, as the race goes. The reason comes on the control channel.
        if (catchThrowable(stock::listNames) != null) {
            stock.getReply();
        }
        assertThat(stock.getReplyString()).contains("session reuse required");
    }

    private int vsftpd(boolean implicit) throws IOException {
        Files.createDirectory(folder.resolve("files"));
        return closing(new Daemon(folder, SERVER, CA))
                .start("""
                        listen=YES
                        listen_address=127.0.0.1
                        listen_port=PORT
                        background=NO
                        run_as_launching_user=YES
                        seccomp_sandbox=NO
                        isolate=NO
                        isolate_network=NO
                        anonymous_enable=YES
                        anon_root=FOLDER/files
                        anon_world_readable_only=NO
                        write_enable=YES
                        anon_upload_enable=YES
                        anon_other_write_enable=YES
                        ssl_enable=YES
                        allow_anon_ssl=YES
                        force_anon_logins_ssl=YES
                        force_anon_data_ssl=YES
                        require_ssl_reuse=YES
                        strict_ssl_read_eof=YES
                        require_cert=YES
                        validate_cert=YES
                        ca_certs_file=FOLDER/clients.crt
                        rsa_cert_file=FOLDER/server.crt
                        rsa_private_key_file=FOLDER/server.key
                        ssl_ciphers=HIGH
                        implicit_ssl=%s
                        """.formatted(implicit ? "YES" : "NO"), "/usr/sbin/vsftpd")
                .port;
    }
}
