package dev.jsse.data;

import dev.jsse.kit.ProductionContract;
import org.junit.jupiter.api.Tag;

/** The data stores' clients from an executable jar, under what platforms inject. */
@Tag("debian")
class ProductionJvmTest extends ProductionContract {

    @Override
    protected boolean usesProxy() {
        return false;
    }
}
