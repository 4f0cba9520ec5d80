package dev.jsse.spring.boot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.jsse.testing.TestCertificate;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReloadLineTest extends StarterTest {

    private final Logger logger = Logger.getLogger("dev.jsse");
    private final List<String> lines = new CopyOnWriteArrayList<>();

    @BeforeEach
    void capture() {
        logger.setFilter(entry -> !entry.getMessage().contains("Reloaded.") || lines.add(entry.getMessage()));
    }

    @AfterEach
    void release() {
        logger.setFilter(null);
    }

    @Test
    void oneLineNamesWhatChangedAndNothingElse() {
        Path crls = TestFiles.write(folder.resolve("crls.pem"), CA.crl());
        global("ssl.config.reload.enabled=false", "ssl.config.trust-managers.revocation.crls=" + crls)
                .run(application -> {
                    TestCertificate next = CA.localhost("next");
                    TestFiles.writeKeys(keys, next);
                    globalOf(application).reload();
                    TestFiles.writeTrust(trust, CA, FOREIGN_CA);
                    globalOf(application).reload();
                    TestFiles.writeTrust(trust, CA);
                    globalOf(application).reload();
                    assertThat(lines)
                            .containsExactly(
                                    "ssl.config: Reloaded. Identity added: " + described(next) + ". Identity removed: "
                                            + described(SERVER) + ".",
                                    "ssl.config: Reloaded. Trusted CA added: " + described(FOREIGN_CA) + ".",
                                    "ssl.config: Reloaded. Trusted CA removed: " + described(FOREIGN_CA) + ".");

                    TestFiles.write(crls, CA.crl(SERVER));
                    globalOf(application).reload();
                    assertThat(lines.get(3)).contains("CRL added: 'CN=Our CA' (issued ", "next update", "CRL removed");
                });
    }

    @Test
    void theLineStaysOneShortLine() {
        global("ssl.config.reload.enabled=false").run(application -> {
            TestFiles.writeTrust(
                    trust,
                    Stream.generate(() -> TestCertificate.ca("two\nlines"))
                            .limit(8)
                            .toArray(TestCertificate[]::new));
            globalOf(application).reload();
            assertThat(lines).singleElement().asString().hasLineCount(1).contains("and 3 more.");
        });
    }

    private static String described(TestCertificate one) {
        return "'%s' (serial %x, expires %s)"
                .formatted(
                        one.certificate().getSubjectX500Principal(),
                        one.certificate().getSerialNumber(),
                        one.certificate().getNotAfter().toInstant());
    }
}
