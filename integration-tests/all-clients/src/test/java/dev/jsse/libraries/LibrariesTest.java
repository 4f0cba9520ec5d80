package dev.jsse.libraries;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LibrariesTest {

    private Deployment deployment;

    String[] moreProperties() {
        return new String[0];
    }

    @BeforeAll
    void start(@TempDir Path folder) {
        deployment = new Deployment(folder);
        ConfiguredClients.startShop(deployment, moreProperties());
    }

    @AfterAll
    void stop() throws Exception {
        deployment.close();
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = Library.IMPORTS)
    @Timeout(120)
    void theContextIsEnforcedOn(Library library) throws Exception {
        deployment.assertEnforcedOn(library);
    }
}
