package dev.jsse.spring.boot.internal.contexts;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.Environment;

/** Explains Boot's "SSL options cannot be specified with" some library, where the bundle is one of ours. */
@Order(Ordered.HIGHEST_PRECEDENCE)
record BundleOptionsFailureAnalyzer(@Nullable Environment environment) implements FailureAnalyzer {

    private static final String REFUSAL = "options cannot be specified with ";

    @Override
    public @Nullable FailureAnalysis analyze(Throwable failure) {
        Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
        String message = String.valueOf(cause.getMessage());
        int at = message.toLowerCase(Locale.ROOT).indexOf(REFUSAL);
        List<String> uses = at < 0 || environment == null ? List.of() : usesOfOurBundles(environment);
        if (uses.isEmpty()) {
            return null;
        }
        String library = Stream.of(cause.getStackTrace())
                .map(StackTraceElement::getClassName)
                .filter(name -> !name.startsWith("org.springframework.util."))
                .findFirst()
                .orElse("");
        return new FailureAnalysis(
                String.format(
                        "TLS can't be set up as configured.%n%n    Property: %s%n    Cause: For %s, Boot refuses a"
                                + " bundle whose suites or protocols differ from the JVM's. A list, a filter or a"
                                + " preset makes them differ, and so do the default suites of a server.",
                        String.join(", or ", uses), message.substring(at + REFUSAL.length())),
                BundleAdvice.of(library, "cipher-suites, secure-socket-protocols, their filters and preset"),
                cause);
    }

    /** The contexts are closed by now, so ours are told by their names. */
    private static List<String> usesOfOurBundles(Environment environment) {
        BundleReferences users = new BundleReferences(environment);
        return users.named().stream()
                .filter(bundle -> SideBundle.namesOf("").stream().anyMatch(bundle::endsWith))
                .filter(bundle -> Stream.of("pem", "jks").noneMatch(kind -> isBootBundle(environment, kind, bundle)))
                .flatMap(bundle -> users.of(bundle).stream().map(property -> property + " (" + bundle + ")"))
                .toList();
    }

    private static boolean isBootBundle(Environment environment, String kind, String bundle) {
        return Binder.get(environment)
                .bind("spring.ssl.bundle." + kind, Bindable.mapOf(String.class, Object.class))
                .map(bundles -> bundles.containsKey(bundle))
                .orElseGet(() -> false);
    }
}
