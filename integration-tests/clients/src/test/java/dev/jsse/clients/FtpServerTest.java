package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.Proxies;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.net.Proxy;
import javax.net.ssl.SSLException;
import org.apache.commons.net.ftp.FTPSClient;
import org.apache.ftpserver.DataConnectionConfigurationFactory;
import org.apache.ftpserver.listener.Listener;
import org.apache.ftpserver.listener.ListenerFactory;
import org.apache.ftpserver.ssl.SslConfiguration;
import org.apache.ftpserver.ssl.SslConfigurationFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The data channel against Apache FtpServer, which requires a certificate there. */
class FtpServerTest extends FtpsTransfers {

    @ParameterizedTest
    @CsvSource({"false, TLSv1.2", "false, TLSv1.3", "true, TLSv1.2", "true, TLSv1.3"})
    void filesTravelInPassiveAndActiveMode(boolean implicit, String protocol) throws IOException {
        config("secure-socket-protocols", protocol);
        FTPSClient client = client(start("ftp"), implicit);
        logIn(client, server(implicit, SERVER), Backends.USER);
        assertTransfers(client);
        client.enterLocalActiveMode();
        assertThat(client.listNames()).contains("file");
    }

    @Test
    void aDataChannelWithAForeignCertificateIsRefused() throws IOException {
        FTPSClient client = client(start("ftp"), false);
        logIn(client, server(false, FOREIGN_SERVER), Backends.USER);
        assertThatThrownBy(client::listNames).hasMessageContaining("Foreign CA");
    }

    @Test
    void neitherChannelCanBeTurnedToPlainText() throws IOException {
        FTPSClient client = client(start("ftp"), false);
        logIn(client, server(false, SERVER), Backends.USER);
        assertThatThrownBy(() -> client.execPROT("C")).hasMessageContaining("keeps the data channel protected");
        assertThatThrownBy(client::execCCC).hasMessageContaining("keeps the control channel protected");
        // Code that was written for a stock client still works.
        client.execPBSZ(0);
        client.execPROT("P");
        assertTransfers(client);
    }

    @Test
    void aServerWithoutTlsIsRefused() {
        FTPSClient client = client(start("ftp"), false);
        assertThatThrownBy(() -> client.connect("localhost", Backends.FTP_PORT)).isInstanceOf(SSLException.class);
    }

    @Test
    void bothChannelsKeepTheApplicationsProxy() throws IOException {
        Proxies proxy = closing(new Proxies());
        FTPSClient client = client(start("ftp"), false);
        client.setProxy(new Proxy(Proxy.Type.SOCKS, proxy.address()));
        int port = server(false, SERVER);
        for (int round = 1; round <= 2; round++) {
            logIn(client, port, Backends.USER);
            assertThat(client.listNames()).contains("ca.pem");
            client.disconnect();
            assertThat(proxy.tunnels).hasSize(2 * round);
        }
    }

    private int server(boolean implicit, TestCertificate onDataChannel) {
        ListenerFactory factory = Backends.ftpListener();
        factory.setImplicitSsl(implicit);
        // If it asks for a certificate on TLS 1.3, its control channel can miss the first command of any client.
        factory.setSslConfiguration(tls(SERVER, false));
        DataConnectionConfigurationFactory data = new DataConnectionConfigurationFactory();
        data.setSslConfiguration(tls(onDataChannel, true));
        data.setActiveEnabled(true);
        factory.setDataConnectionConfiguration(data.createDataConnectionConfiguration());
        Listener listener = factory.createListener();
        closing(Backends.ftp(listener, folder)::stop);
        return listener.getPort();
    }

    private SslConfiguration tls(TestCertificate identity, boolean requiresCertificate) {
        SslConfigurationFactory tls = new SslConfigurationFactory();
        tls.setKeystoreFile(
                TestFiles.write(folder.resolve("server.jks"), TestFiles.keyStore("JKS", TestFiles.PASSWORD, identity))
                        .toFile());
        tls.setKeystorePassword(TestFiles.PASSWORD);
        tls.setTruststoreFile(TestFiles.write(folder.resolve("clients.jks"), TestFiles.trustStore("JKS", CA))
                .toFile());
        tls.setTruststorePassword(TestFiles.PASSWORD);
        tls.setSslProtocol(TLS_1_3, TLS_1_2);
        tls.setClientAuthentication(String.valueOf(requiresCertificate));
        return tls.createSslConfiguration();
    }
}
