package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.components.reflect.Holders;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.security.ssl.SslFactory;

/** Checks Kafka's own producers, consumers and admin clients, which can't be changed once they are built. */
final class BareClients implements TlsClientAdapter {

    private static final String CLIENTS = "org.apache.kafka.clients.";
    private static final String NETWORK = "org.apache.kafka.common.network.";

    /** The way from a client to the maker of its engines. A client keeps no settings that could be read instead. */
    private static final Holders PARTS = new Holders(Map.ofEntries(
            Map.entry("org.springframework.kafka.core.DefaultKafkaProducerFactory$CloseSafeProducer", "delegate"),
            Map.entry(CLIENTS + "producer.KafkaProducer", "sender"),
            Map.entry(CLIENTS + "producer.internals.Sender", "client"),
            Map.entry(CLIENTS + "consumer.KafkaConsumer", "delegate"),
            Map.entry(CLIENTS + "consumer.internals.ClassicKafkaConsumer", "client"),
            Map.entry(CLIENTS + "consumer.internals.ConsumerNetworkClient", "client"),
            Map.entry(CLIENTS + "admin.KafkaAdminClient", "client"),
            Map.entry(CLIENTS + "NetworkClient", "selector"),
            Map.entry(NETWORK + "Selector", "channelBuilder"),
            Map.entry(NETWORK + "SslChannelBuilder", "sslFactory"),
            Map.entry(NETWORK + "SaslChannelBuilder", "sslFactory")));

    @Override
    public List<Class<?>> types() {
        return List.of(Producer.class, Consumer.class, Admin.class);
    }

    /** A lazy client stays lazy, because it connects as it is made. */
    @Override
    public List<Class<?>> eagerTypes() {
        return List.of();
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return PrivateAccess.isA(client, CLIENTS + "producer.MockProducer")
                || PrivateAccess.isA(client, CLIENTS + "consumer.MockConsumer")
                || PrivateAccess.isA(client, CLIENTS + "admin.MockAdminClient")
                || hasOurEngines(client);
    }

    @Override
    public boolean isOpaqueWrapper(Object replacement) {
        return !PARTS.includes(replacement);
    }

    @Override
    public String advice() {
        return "Build it from the settings of a factory bean, of KafkaAdmin or of Boot's KafkaProperties.";
    }

    private static boolean hasOurEngines(Object part) {
        return part instanceof SslFactory factory
                ? factory.sslEngineFactory() instanceof ContextEngines
                : PARTS.heldBy(part).stream().anyMatch(BareClients::hasOurEngines);
    }
}
