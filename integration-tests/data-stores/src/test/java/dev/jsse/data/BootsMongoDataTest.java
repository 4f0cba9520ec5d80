package dev.jsse.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Loopback;
import dev.jsse.kit.Row;
import dev.jsse.kit.TlsTerminator;
import org.junit.jupiter.api.Test;

/** Boot's auto-configuration of Spring Data MongoDB wraps the database factory for GridFS. */
class BootsMongoDataTest extends ClientTest {

    @Test
    void itStartsAndPresentsOurCertificate() {
        TlsTerminator server = front(closing(new Loopback().serve(peer -> {}))::port, SERVER);
        properties.put(
                DataStoreAssertions.BOOT_3 ? "spring.data.mongodb.uri" : "spring.mongodb.uri",
                "mongodb://localhost:" + server.port() + "/shop");
        App app = start("mongodb", "Mongo|MongoData|DataMongo", own -> {});
        assertThat(app.containsBean("gridFsTemplate")).isTrue();
        await().atMost(Row.PATIENCE).until(() -> !server.visits().isEmpty());
        assertThat(server.last().client()).isEqualTo("alice");
    }
}
