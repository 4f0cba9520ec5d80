package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.internal.binding.ComponentCatalog;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootVersion;

/** The client contract for the HTTP, mail, FTP and socket clients. */
class ClientContractTest extends ClientContract {

    static Stream<Row> rows() {
        return Stream.of(BootRows.all(), HttpRows.all(), CxfRows.all(), MailRows.all(), SocketRows.all())
                .flatMap(rows -> rows);
    }

    @Test
    void theRowsCoverEveryComponentThatNoOtherModuleTests() {
        Stream<String> elsewhere = Stream.of(
                        "tomcat undertow management all-clients",
                        "jdbc r2dbc redis mongodb ldap",
                        "kafka rabbitmq grpc-server grpc-client rsocket oauth2 okhttp")
                .flatMap(module -> Stream.of(module.split(" ")));
        assertThat(Stream.concat(rows().map(Row::component), elsewhere))
                .containsAll(ComponentCatalog.load(null).all().stream()
                        .map(DeclaredComponent::name)
                        .toList());
    }

    @Test
    void theseRunOnTheIntendedBootVersion() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("boot"));
    }
}
