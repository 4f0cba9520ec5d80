package dev.jsse.rpc;

import dev.jsse.kit.ProductionContract;
import java.util.List;
import org.junit.jupiter.api.Tag;

/** The RPC, messaging and OAuth2 components from an executable jar, under what platforms inject. */
@Tag("debian")
class ProductionJvmTest extends ProductionContract {

    @Override
    protected List<String> ofServers() {
        return List.of("itKeepsToTheContextAndFollowsRotation");
    }

    @Override
    protected boolean usesProxy() {
        return true;
    }
}
