package dev.jsse.rpc;

import dev.jsse.kit.App;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class GrpcShadedServerTest extends GrpcServerTest {

    @Override
    void chooseNetty(App app) {
        // Boot takes the shaded one unasked.
    }
}
