package dev.jsse.libraries;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** No other application runs meanwhile, so only the early context can serve an import at start-up. */
@Tag("slow")
class ConfigImportTest {

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.MATCH_ALL, names = Library.IMPORTS)
    void theContextIsEnforcedOn(Library library, @TempDir Path folder) throws Exception {
        try (Deployment deployment = new Deployment(folder)) {
            deployment.assertEnforcedOn(library);
        }
    }
}
