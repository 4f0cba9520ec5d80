package dev.jsse.spring.boot.internal.check;

import dev.jsse.internal.Certificates;
import dev.jsse.internal.LoggedWarnings;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.generation.KnownIssuers;
import dev.jsse.internal.generation.LoadedMaterial;
import dev.jsse.internal.material.Identity;
import dev.jsse.internal.settings.AcmeSettings;
import dev.jsse.spring.boot.internal.binding.PropertiesBinder;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.springframework.core.env.Environment;

/** What fails the check although the application would start. */
record CheckCriteria(Duration minValidity, boolean strict) {

    private static final Setting MIN_VALIDITY = Setting.property("jsse.check-min-validity");
    private static final Setting STRICT = Setting.property("jsse.check-strict");
    private static final Duration MAX_VALIDITY = Duration.ofDays(36_500);

    static CheckCriteria of(Environment environment) {
        Duration minValidity = Objects.requireNonNullElse(
                PropertiesBinder.value(environment, MIN_VALIDITY.path(), Duration.class), Duration.ZERO);
        // An empty value is most often a pipeline's variable that was not set.
        if (minValidity.isNegative()
                || minValidity.compareTo(MAX_VALIDITY) > 0
                || "".equals(environment.getProperty(MIN_VALIDITY.path()))) {
            throw MIN_VALIDITY.error("The duration is empty, negative or over 100 years.", "Write one such as 14d.");
        }
        return new CheckCriteria(
                minValidity,
                "".equals(environment.getProperty(STRICT.path()))
                        || Boolean.TRUE.equals(PropertiesBinder.value(environment, STRICT.path(), Boolean.class)));
    }

    /** One line for each reason to fail. */
    List<String> failures(ContextRegistry contexts) {
        List<String> failures = new ArrayList<>();
        contexts.all().forEach((name, context) -> checkIdentities(name, context, failures));
        if (strict) {
            LoggedWarnings.drain().forEach(warning -> failures.add(STRICT + ": " + warning));
        }
        return failures;
    }

    private void checkIdentities(String name, DefaultTlsContext context, List<String> failures) {
        LoadedMaterial material = context.reloader().current();
        KnownIssuers issuers = new KnownIssuers(material);
        AcmeSettings acme = context.settings().acme();
        Instant now = Instant.now();
        for (Identity identity : context.reloader().ownIdentities()) {
            Optional<X509Certificate> invalid = invalidAt(now, identity, material, issuers);
            if (invalid.isEmpty()) {
                invalidAt(now.plus(minValidity), identity, material, issuers)
                        .ifPresent(link -> failures.add(describe(name, link, "has less left than " + MIN_VALIDITY)));
            } else if (acme == null || !identity.setting().equals(acme.setting())) {
                // ACME replaces its certificate once the application runs, which a failed check would prevent.
                failures.add(describe(name, invalid.get(), "has expired or is not valid yet"));
            }
        }
    }

    /** The certificate for which peers would refuse the identity, unless they get a valid one in its place. */
    private static Optional<X509Certificate> invalidAt(
            Instant time, Identity identity, LoadedMaterial material, KnownIssuers issuers) {
        return issuers.needed(identity, time).stream()
                .filter(link -> !Certificates.isValidAt(link, time))
                .findFirst()
                .filter(link -> !material.identities().hasValidSuccessor(identity, time));
    }

    private static String describe(String context, X509Certificate certificate, String problem) {
        return "The certificate " + Certificates.subject(certificate) + " of the context " + context + " " + problem
                + ": it " + Certificates.validity(certificate) + ".";
    }
}
