package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import de.bwaldvogel.mongo.MongoServer;
import de.bwaldvogel.mongo.backend.memory.MemoryBackend;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import dev.jsse.kit.WireProtocol;
import dev.jsse.testing.PlainJsse;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.bson.Document;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.data.mongodb.core.MongoTemplate;
import org.springframework.data.mongodb.core.SimpleMongoClientDatabaseFactory;
import org.springframework.util.function.SingletonSupplier;
import reactor.core.publisher.Mono;

/** Boot's clients, the application's own, and who else may set their TLS. */
class MongodbTest extends ClientTest {

    private static final Supplier<Integer> SERVER_PORT = SingletonSupplier.of(() -> {
        MongoServer server = new MongoServer(new MemoryBackend());
        server.bind(new InetSocketAddress(Loopback.ADDRESS, 0));
        return server.getLocalAddress().getPort();
    });

    static final WireProtocol WIRE = SERVER_PORT::get;

    static final String PREFIX = DataStoreAssertions.BOOT_3 ? "spring.data.mongodb." : "spring.mongodb.";
    private static final Document PING = new Document("ping", 1);

    static void assertAnswers(MongoClient client) {
        assertThat(client.getDatabase("admin").runCommand(PING)).containsEntry("ok", 1.0);
    }

    static void assertAnswers(com.mongodb.reactivestreams.client.MongoClient client) {
        assertThat(Mono.from(client.getDatabase("admin").runCommand(PING)).block(Row.PATIENCE))
                .containsEntry("ok", 1.0);
    }

    @Test
    void theFlagAloneEnablesTls() {
        // Boot refuses a bundle that has a list.
        config("secure-socket-protocols", TLS_1_2);
        TlsTerminator front = front(WIRE, SERVER);
        properties.put(PREFIX + "uri", uri(front.port()));
        App app = start("mongodb", "Mongo(Reactive)?", own -> {});
        assertAnswers(app.getBean(MongoClient.class));
        assertAnswers(app.getBean(com.mongodb.reactivestreams.client.MongoClient.class));
        assertThat(front.visits())
                .isNotEmpty()
                .allMatch(visit ->
                        visit.client().equals("alice") && visit.protocol().equals(TLS_1_2));
    }

    @Tag("slow")
    @Test
    void aServerWithoutTlsIsRefused() {
        properties.put(PREFIX + "uri", uri(WIRE.backendPort()) + "?serverSelectionTimeoutMS=1000");
        MongoClient client = boot();
        assertThatThrownBy(() -> assertAnswers(client)).hasMessageContaining("while waiting for a server");
        assertAnswers(closing(MongoClients.create(uri(WIRE.backendPort()))));
    }

    /** Debian has no MongoDB. */
    @Tag("debian")
    @Test
    @EnabledIfEnvironmentVariable(named = "MONGOD", matches = ".+", disabledReason = "MONGOD is the path of mongod")
    void theRealServerAdmitsOurCertificate() {
        int port = Servers.start("""
                cat server.crt server.key >server.pem
                exec "$MONGOD" --dbpath . --bind_ip 127.0.0.1 --port PORT --nounixsocket --tlsMode requireTLS \\
                  --tlsCertificateKeyFile server.pem --tlsCAFile clients.crt
                """, "");
        properties.put(PREFIX + "uri", uri(port));
        assertAnswers(boot());

        properties.put(PREFIX + "uri", uri(port) + "?serverSelectionTimeoutMS=1000");
        properties.remove("ssl.config.key-managers.key-store.resource");
        MongoClient nobody = boot();
        assertThatThrownBy(() -> assertAnswers(nobody)).hasMessageContaining("while waiting for a server");
    }

    @Test
    void aSecondClientHasAContextOfItsOwn() {
        DataStoreAssertions.otherContext(this);
        TlsTerminator front = front(WIRE, SERVER);
        App app = own(own -> {
            var settings = MongoClientSettings.builder().applyConnectionString(new ConnectionString(uri(front.port())));
            DataStoreAssertions.tlsFor(own, MongoClientSettings.Builder.class)
                    .orElseThrow()
                    .secure(settings, DataStoreAssertions.other(own));
            return new MongoTemplate(closing(MongoClients.create(settings.build())), "shop");
        });
        app.getBean("own", MongoTemplate.class).executeCommand(PING);
        assertThat(front.last().client()).isEqualTo("bob");
    }

    @Test
    void aConflictingSettingStopsStartUp() {
        for (String option : List.of("tls=false", "ssl=false", "tlsInsecure=true", "tlsAllowInvalidHostnames=true")) {
            properties.put(PREFIX + "uri", "mongodb://alice:hunter2@localhost:1/?w=1;" + option);
            assertThatThrownBy(() -> start("mongodb"))
                    .rootCause()
                    .hasMessageContaining(option.replace("=true", "") + " in " + PREFIX + "uri")
                    .hasMessageNotContaining("hunter2");
        }
        properties.put(PREFIX + "uri", uri(front(WIRE, SERVER).port()) + "?tls=true&tlsInsecure=false");
        properties.put(PREFIX + "ssl.bundle", "global-client");
        assertStops(() -> start("mongodb"), "mongodb", PREFIX + "ssl.bundle");
        properties.remove(PREFIX + "ssl.bundle");

        properties.put(PREFIX + "ssl.enabled", true);
        assertAnswers(boot());
        String technology = DataStoreAssertions.BOOT_3 ? "mongo" : "mongodb";
        assertStops(
                () -> start(
                        "mongodb",
                        "Mongo",
                        app -> DataStoreAssertions.<MongoClientSettings.Builder>customizer(
                                app,
                                technology,
                                "MongoClientSettingsBuilderCustomizer",
                                settings ->
                                        settings.applyToSslSettings(ssl -> ssl.context(PlainJsse.context(BOB, CA))))),
                "mongodb",
                "The context that a customizer");
        assertStops(
                () -> start(
                        "mongodb",
                        "Mongo",
                        app -> DataStoreAssertions.details(
                                app,
                                technology,
                                "MongoConnectionDetails",
                                Map.of("getConnectionString", new ConnectionString(uri(1) + "?tls=false")))),
                "mongodb",
                "tls=false in the URI of the bean 'own'");
        assertStops(
                () -> start(
                        "mongodb",
                        "Mongo",
                        app -> DataStoreAssertions.details(
                                app,
                                technology,
                                "MongoConnectionDetails",
                                Map.of(
                                        "getConnectionString",
                                        new ConnectionString(uri(1)),
                                        "getSslBundle",
                                        SslBundle.systemDefault()))),
                "mongodb",
                "The bundle of the bean 'own'");
    }

    @Test
    void aClientThatOurHookMissedStopsStartUp() {
        MongoClient plain = closing(MongoClients.create(uri(WIRE.backendPort())));
        assertStops(() -> own(app -> plain), "mongodb", "'own'");
        assertStops(() -> own(app -> new SimpleMongoClientDatabaseFactory(plain, "shop")), "mongodb", "'own'");
        assertStops(() -> own(app -> new MongoTemplate(plain, "shop")), "mongodb", "'own'");
    }

    private MongoClient boot() {
        return start("mongodb", "Mongo", app -> {}).getBean(MongoClient.class);
    }

    private App own(Function<App, Object> bean) {
        return start("mongodb", App.NO_PARTS, app -> app.registerBean("own", Object.class, () -> bean.apply(app)));
    }

    private static String uri(int port) {
        return "mongodb://localhost:" + port + "/";
    }
}
