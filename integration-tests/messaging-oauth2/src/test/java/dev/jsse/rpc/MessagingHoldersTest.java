package dev.jsse.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.rabbitmq.stream.Environment;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.rabbit.AsyncRabbitTemplate;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.connection.LocalizedQueueConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitMessagingTemplate;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.transaction.RabbitTransactionManager;
import org.springframework.integration.channel.NullChannel;
import org.springframework.integration.kafka.inbound.KafkaMessageDrivenChannelAdapter;
import org.springframework.kafka.core.DefaultKafkaConsumerFactory;
import org.springframework.kafka.core.DefaultKafkaProducerFactory;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.core.ProducerFactory;
import org.springframework.kafka.listener.ContainerProperties;
import org.springframework.kafka.listener.DeadLetterPublishingRecoverer;
import org.springframework.kafka.listener.KafkaMessageListenerContainer;
import org.springframework.kafka.requestreply.ReplyingKafkaTemplate;
import org.springframework.kafka.transaction.KafkaTransactionManager;
import org.springframework.rabbit.stream.producer.RabbitStreamTemplate;

/** A factory that only another bean holds is secured. */
class MessagingHoldersTest extends ClientTest {

    @Test
    void theReplyContainerOfAKafkaTemplate() {
        assertSecured("kafka", port -> new ReplyingKafkaTemplate<>(producers(port), container(port)), t -> {});
    }

    @Test
    void aDeadLetterRecoverer() {
        assertSecured(
                "kafka",
                port -> new DeadLetterPublishingRecoverer(new KafkaTemplate<>(producers(port))),
                recoverer ->
                        recoverer.accept(new ConsumerRecord<>("orders", 0, 0, "key", "value"), new Exception("bad")));
    }

    @Test
    void aKafkaTransactionManager() {
        assertSecured(
                "kafka",
                port -> {
                    DefaultKafkaProducerFactory<String, String> factory = producers(port);
                    factory.setTransactionIdPrefix("shop");
                    return new KafkaTransactionManager<>(factory);
                },
                manager -> manager.getTransaction(null));
    }

    @Test
    void aKafkaChannelAdapter() {
        assertSecured(
                "kafka",
                port -> {
                    var adapter = new KafkaMessageDrivenChannelAdapter<>(container(port));
                    adapter.setOutputChannel(new NullChannel());
                    return adapter;
                },
                adapter -> {});
    }

    @Test
    void aRabbitMessagingTemplate() {
        assertSecured(
                "rabbitmq",
                port -> new RabbitMessagingTemplate(new RabbitTemplate(rabbit(port))),
                template -> template.receive("orders"));
    }

    @Test
    void anAsyncRabbitTemplate() {
        assertSecured(
                "rabbitmq",
                port -> new AsyncRabbitTemplate(new RabbitTemplate(rabbit(port))),
                template -> template.convertSendAndReceive("order"));
    }

    @Test
    void aStreamTemplateOnAPlainEnvironmentStopsStartUp() {
        Environment plain =
                closing(Environment.builder().lazyInitialization(true).build());
        assertStops(
                () -> with("rabbitmq", new RabbitStreamTemplate(plain, "orders")),
                "rabbitmq",
                "'own' is built for plain text");
    }

    @Test
    void aRabbitTransactionManager() {
        assertSecured(
                "rabbitmq",
                port -> new RabbitTransactionManager(rabbit(port)),
                manager -> manager.getTransaction(null));
    }

    /** It makes a factory for each node, which the one that it holds says nothing about. */
    @Test
    void aLocalizedQueueFactoryStopsStartUp() {
        var localized = new LocalizedQueueConnectionFactory(
                rabbit(1),
                Map.of("rabbit@one", "localhost:1"),
                new String[] {"http://localhost:1"},
                "/",
                "guest",
                "guest",
                false,
                null);
        assertStops(() -> with("rabbitmq", localized), "rabbitmq", "LocalizedQueueConnectionFactory");
        assertStops(
                () -> with("rabbitmq", new RabbitTemplate(localized)), "rabbitmq", "LocalizedQueueConnectionFactory");
    }

    @Test
    void aBareProducerInAFieldMustHaveTheContext() {
        record Publisher(Producer<?, ?> producer) {}
        DefaultKafkaProducerFactory<String, String> factory = producers(
                front(closing(new Loopback().serve(peer -> {}))::port, SERVER).port());
        Publisher plain = new Publisher(factory.createProducer());
        assertStops(() -> with("kafka", plain), "kafka", "'own', which connects with a");
        factory.reset();

        App app = start("kafka", App.NO_PARTS, own -> {
            own.registerBean("factory", ProducerFactory.class, () -> factory);
            own.registerBean(
                    Publisher.class,
                    () -> new Publisher(own.getBean(ProducerFactory.class).createProducer()));
        });
        assertThat(app.isRunning()).isTrue();
    }

    private void with(String component, Object bean) {
        start(component, App.NO_PARTS, own -> own.registerBean("own", Object.class, () -> bean));
    }

    /** The server hangs up after the handshake, so the call may fail. */
    @SuppressWarnings("unchecked")
    private <T> void assertSecured(String component, IntFunction<T> holder, ThrowingConsumer<T> call) {
        TlsTerminator server = front(closing(new Loopback().serve(peer -> {}))::port, SERVER);
        T made = holder.apply(server.port());
        App app =
                start(component, App.NO_PARTS, own -> own.registerBean("own", (Class<T>) made.getClass(), () -> made));
        catchThrowable(() -> call.accept((T) app.getBean("own")));
        await().atMost(Row.PATIENCE)
                .untilAsserted(() -> assertThat(server.visits())
                        .extracting(TlsTerminator.Visit::client)
                        .containsOnly("alice"));
    }

    private DefaultKafkaProducerFactory<String, String> producers(int port) {
        var factory = new DefaultKafkaProducerFactory<>(
                Map.of("bootstrap.servers", "localhost:" + port, "max.block.ms", 500),
                new StringSerializer(),
                new StringSerializer());
        closing(factory::destroy);
        return factory;
    }

    private static KafkaMessageListenerContainer<String, String> container(int port) {
        return new KafkaMessageListenerContainer<>(
                new DefaultKafkaConsumerFactory<>(
                        Map.of("bootstrap.servers", "localhost:" + port, "group.id", "shop"),
                        new StringDeserializer(),
                        new StringDeserializer()),
                new ContainerProperties("replies"));
    }

    private static CachingConnectionFactory rabbit(int port) {
        return new CachingConnectionFactory("localhost", port);
    }
}
