package dev.jsse.rpc;

import dev.jsse.kit.ClientContract;
import dev.jsse.kit.Row;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class RSocketContractTest extends ClientContract {

    static Stream<Row> rows() {
        return RSocketRows.all();
    }
}
