package dev.jsse.spring.boot.internal.diagnostics;

import dev.jsse.spring.boot.internal.contexts.BundleReferences;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.internal.contexts.SideBundle;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Who uses one of a context's bundles, and how much of the context reaches them.
 *
 * @param properties those that name the bundle
 * @param usage what each library has taken from it so far
 */
public record BundleReport(List<String> properties, List<String> usage) {

    /** Those of the context's two bundles that are named or used. */
    static Map<String, BundleReport> ofContext(String context, ContextRegistry contexts, BundleReferences users) {
        Map<String, BundleReport> reports = new LinkedHashMap<>();
        for (String bundle : SideBundle.namesOf(context)) {
            List<String> properties = users.of(bundle);
            List<String> usage = new ArrayList<>(contexts.usageOf(bundle).describe());
            if (properties.contains("server.ssl.bundle")) {
                usage.add(0, "the embedded server takes the whole context");
            }
            if (usage.isEmpty() && !properties.isEmpty()) {
                usage.add("how much of the context its library enforces is not known yet");
            }
            if (!usage.isEmpty()) {
                reports.put(bundle, new BundleReport(properties, usage));
            }
        }
        return reports;
    }
}
