package dev.jsse.spring.boot.internal.components.kafka;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.reflect.ObjectGraph;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.network.ChannelBuilder;
import org.apache.kafka.common.security.ssl.SslFactory;

/** Checks Kafka's own producers, consumers and admin clients, which can't be changed once they are built. */
final class BareClients implements TlsClientAdapter {

    private static final String CLIENTS = "org.apache.kafka.clients.";
    private static final List<Class<?>> TYPES = List.of(Producer.class, Consumer.class, Admin.class);

    @Override
    public List<Class<?>> types() {
        return TYPES;
    }

    @Override
    public List<String> holderPackages() {
        return List.of(CLIENTS);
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
                || hasOurEngines(channelsOf(client));
    }

    @Override
    public boolean isOpaqueWrapper(Object replacement) {
        return channelsOf(replacement).isEmpty();
    }

    @Override
    public String advice() {
        return "Build it from the settings of a factory bean, of KafkaAdmin or of Boot's KafkaProperties.";
    }

    private static boolean hasOurEngines(List<Object> channels) {
        return !channels.isEmpty()
                && channels.stream()
                        .allMatch(builder -> ObjectGraph.fields(builder)
                                .anyMatch(part -> part instanceof SslFactory factory
                                        && factory.sslEngineFactory() instanceof ContextEngines));
    }

    /** What makes a client's connections, also behind a wrapper. A client keeps no settings that could be read. */
    private static List<Object> channelsOf(Object client) {
        return ObjectGraph.search(
                client,
                ChannelBuilder.class::isInstance,
                part -> BootVersions.isAny(TYPES, part)
                                || part.getClass().getName().startsWith("org.apache.kafka.")
                        ? ObjectGraph.fields(part)
                        : Stream.empty());
    }
}
