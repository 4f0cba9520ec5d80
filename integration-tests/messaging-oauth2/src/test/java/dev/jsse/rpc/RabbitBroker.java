package dev.jsse.rpc;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Daemon;
import dev.jsse.testing.TestFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.util.FileSystemUtils;

/** Debian's RabbitMQ with an epmd of its own, all on loopback. Its TLS listener requires a certificate. */
final class RabbitBroker implements BeforeAllCallback, AfterAllCallback {

    final int plain = KafkaBroker.freePort();
    final int streams = KafkaBroker.freePort();

    private Path folder;
    private Daemon daemon;

    int tls() {
        return daemon.port;
    }

    @Override
    public void beforeAll(ExtensionContext context) throws IOException {
        folder = Files.createTempDirectory("rabbitmq");
        daemon = new Daemon(folder, ClientTest.SERVER, ClientTest.CA);
        TestFiles.write(folder.resolve("plugins"), "[rabbitmq_stream].");
        TestFiles.write(folder.resolve("rabbitmq.conf"), """
                listeners.tcp.1 = 127.0.0.1:%2$d
                listeners.ssl.1 = 127.0.0.1:%3$d
                stream.listeners.tcp.1 = 127.0.0.1:%4$d
                ssl_options.certfile = %1$s/server.crt
                ssl_options.keyfile = %1$s/server.key
                ssl_options.cacertfile = %1$s/clients.crt
                ssl_options.verify = verify_peer
                ssl_options.fail_if_no_peer_cert = true
                """.formatted(folder, plain, daemon.port, streams));
        Path script =
                TestFiles.write(folder.resolve("run.sh"), """
                export HOME=FOLDER ERL_EPMD_ADDRESS=127.0.0.1 ERL_EPMD_PORT=%d
                export ERL_AFLAGS='-kernel inet_dist_use_interface {127,0,0,1}'
                export RABBITMQ_NODENAME=test@localhost RABBITMQ_DIST_PORT=%d RABBITMQ_CONF_ENV_FILE=/dev/null
                export RABBITMQ_CONFIG_FILE=FOLDER/rabbitmq.conf RABBITMQ_ENABLED_PLUGINS_FILE=FOLDER/plugins
                export RABBITMQ_MNESIA_BASE=FOLDER/data RABBITMQ_LOG_BASE=FOLDER RABBITMQ_LOGS=-
                export RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS='+S 1 +sbwt none +sbwtdcpu none +sbwtdio none'
                epmd &
                until epmd -names; do sleep 0.1; done
                /usr/lib/rabbitmq/bin/rabbitmq-server
                """.formatted(KafkaBroker.freePort(), KafkaBroker.freePort())
                        .replace("FOLDER", folder.toString()));
        daemon.start("", "sh", script.toString());
    }

    @Override
    public void afterAll(ExtensionContext context) throws Exception {
        daemon.close();
        FileSystemUtils.deleteRecursively(folder);
    }
}
