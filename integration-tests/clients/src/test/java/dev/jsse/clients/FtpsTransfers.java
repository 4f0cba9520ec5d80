package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.ftp.FtpsClients;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.apache.commons.net.ftp.FTP;
import org.apache.commons.net.ftp.FTPSClient;

/** What the tests of FTPS's data channel share. */
abstract class FtpsTransfers extends ClientTest {

    private static final byte[] CONTENT = new byte[100_000];

    static {
        new Random(1).nextBytes(CONTENT);
    }

    FTPSClient client(App app, boolean implicit) {
        FtpsClients clients = app.getBean(FtpsClients.class);
        FTPSClient client = implicit ? clients.implicit() : clients.explicit();
        closing(client::disconnect);
        return client;
    }

    static void logIn(FTPSClient client, int port, String user) throws IOException {
        client.setDefaultTimeout((int) Row.PATIENCE.toMillis());
        client.setDataTimeout(Row.PATIENCE);
        client.connect("localhost", port);
        assertThat(client.login(user, Backends.PASSWORD))
                .as(client::getReplyString)
                .isTrue();
        client.setFileType(FTP.BINARY_FILE_TYPE);
        client.enterLocalPassiveMode();
    }

    /** Uploads follow each other, because an upload has no need to read the ticket that the next channel needs. */
    static void assertTransfers(FTPSClient client) throws IOException {
        for (byte[] content : List.of(new byte[0], CONTENT, CONTENT)) {
            assertThat(client.storeFile("file", new ByteArrayInputStream(content)))
                    .as(client::getReplyString)
                    .isTrue();
        }
        assertThat(client.listNames()).as(client::getReplyString).contains("file");
        ByteArrayOutputStream back = new ByteArrayOutputStream();
        assertThat(client.retrieveFile("file", back)).as(client::getReplyString).isTrue();
        assertThat(back.toByteArray()).isEqualTo(CONTENT);
    }
}
