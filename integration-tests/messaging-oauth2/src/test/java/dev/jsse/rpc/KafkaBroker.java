package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.WireProtocol;
import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import dev.jsse.testing.Unchecked;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Supplier;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import kafka.tools.StorageTool;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.springframework.util.function.SingletonSupplier;

/** One real broker for the JVM, with a plain listener, one that requires a certificate, and one for SASL over TLS. */
final class KafkaBroker {

    static final String TOPIC = "contract";
    static final int PLAIN = freePort();
    static final int SSL = freePort();
    static final int SASL_SSL = freePort();

    private static final Supplier<KafkaRaftServer> RUNNING =
            SingletonSupplier.of(() -> Unchecked.get(KafkaBroker::launch));

    static final WireProtocol WIRE = () -> {
        start();
        return PLAIN;
    };

    private KafkaBroker() {}

    static void start() {
        RUNNING.get();
    }

    static int freePort() {
        return Unchecked.get(() -> {
            try (Loopback free = new Loopback()) {
                return free.port();
            }
        });
    }

    private static KafkaRaftServer launch() throws Exception {
        Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "kafka");
        TestCertificate identity = ClientTest.SERVER;
        Path file = TestFiles.write(folder.resolve("server.properties"), """
                process.roles=broker,controller
                node.id=1
                controller.quorum.voters=1@127.0.0.1:%1$d
                controller.listener.names=CONTROLLER
                listeners=CONTROLLER://127.0.0.1:%1$d,PLAINTEXT://127.0.0.1:%2$d,\
                SSL://127.0.0.1:%3$d,SASL_SSL://127.0.0.1:%4$d
                advertised.listeners=PLAINTEXT://127.0.0.1:%2$d,SSL://localhost:%3$d,SASL_SSL://localhost:%4$d
                listener.security.protocol.map=CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_SSL:SASL_SSL
                log.dirs=%5$s/data
                log.cleaner.enable=false
                offsets.topic.replication.factor=1
                offsets.topic.num.partitions=1
                group.initial.rebalance.delay.ms=0
                ssl.keystore.type=PKCS12
                ssl.keystore.password=%8$s
                ssl.keystore.location=%6$s
                ssl.truststore.type=PEM
                ssl.truststore.location=%7$s
                ssl.client.auth=required
                sasl.enabled.mechanisms=PLAIN
                listener.name.sasl_ssl.plain.sasl.jaas.config=\
                org.apache.kafka.common.security.plain.PlainLoginModule required user_shop="letmein";
                """.formatted(
                        freePort(),
                        PLAIN,
                        SSL,
                        SASL_SSL,
                        folder,
                        TestFiles.writeKeys(folder.resolve("server.p12"), identity),
                        TestFiles.writeTrust(folder.resolve("ca.pem"), ClientTest.CA),
                        TestFiles.PASSWORD));
        String[] format = {"format", "--cluster-id=" + Uuid.randomUuid(), "--config=" + file};
        assertThat(StorageTool.execute(format, System.out)).isZero();
        Properties settings = new Properties();
        try (var reader = Files.newBufferedReader(file)) {
            settings.load(reader);
        }
        KafkaRaftServer server = new KafkaRaftServer(KafkaConfig.fromProps(settings, false), Time.SYSTEM);
        server.startup();
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", "127.0.0.1:" + PLAIN))) {
            admin.createTopics(List.of(new NewTopic(TOPIC, 1, (short) 1))).all().get();
            await().ignoreExceptions()
                    .until(() -> !admin.describeTopics(List.of(TOPIC))
                            .allTopicNames()
                            .get()
                            .isEmpty());
        }
        return server;
    }
}
