package dev.jsse.clients;

import dev.jsse.kit.ProductionContract;
import java.util.List;

/** The HTTP, mail, FTP and socket components from an executable jar, under what platforms inject. */
class ProductionJvmTest extends ProductionContract {

    @Override
    protected List<String> ofServers() {
        return List.of("anAcceptorKeepsToTheServerSide");
    }

    @Override
    protected boolean usesProxy() {
        return true;
    }
}
