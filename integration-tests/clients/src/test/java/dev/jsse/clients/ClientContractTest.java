package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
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
    void theseRunOnTheIntendedBootLine() {
        assertThat(SpringBootVersion.getVersion()).isEqualTo(System.getProperty("boot"));
    }
}
