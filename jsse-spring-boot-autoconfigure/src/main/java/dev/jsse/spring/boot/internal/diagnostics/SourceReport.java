package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.settings.SourceSettings;
import dev.jsse.internal.settings.StoreSettings;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A source of certificates.
 *
 * @param gives "identity", "trust" or both
 * @param failing whether it has reported a failure since its last update
 */
public record SourceReport(String name, List<String> gives, boolean failing) {

    static List<SourceReport> of(DefaultTlsContext context) {
        Map<String, SourceReport> byName = new LinkedHashMap<>();
        List<StoreSettings> stores = context.settings().stores();
        int keyStores = stores.size() - context.settings().trust().stores().size();
        for (int i = 0; i < stores.size(); i++) {
            SourceSettings source = stores.get(i).source();
            if (source != null && context.sources().has(source)) {
                byName.merge(
                        source.name(),
                        new SourceReport(
                                source.name(),
                                List.of(i < keyStores ? "identity" : "trust"),
                                context.sources().isFailing(source)),
                        (first, second) -> new SourceReport(
                                first.name, List.of("identity", "trust"), first.failing || second.failing));
            }
        }
        return List.copyOf(byName.values());
    }
}
