package dev.jsse.spring.boot.internal.components.oauth2;

import static dev.jsse.spring.boot.internal.boot.BootVersions.isAny;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.ObjectGraph;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.security.Key;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.aop.framework.Advised;
import org.springframework.security.oauth2.client.registration.ClientRegistration;

/**
 * Judges a part of Spring Security that the application has made, by the HTTP clients and keys that it holds. One that
 * shows neither may make a client for each call, with the JVM's trust.
 *
 * @param types those of the parts that call an authorization server
 */
record OwnCallers(Exemptions exemptions, List<Class<?>> types, List<Class<?>> transports) {

    private static final List<String> TRANSPORTS = List.of(
            "org.springframework.http.client.ClientHttpRequestFactory",
            "org.springframework.http.client.reactive.ClientHttpConnector",
            "com.nimbusds.jose.util.ResourceRetriever");

    /** Spring Security's classes that make their own HTTP clients later. */
    private static final Pattern LATE_CALLERS =
            Pattern.compile("org\\.springframework\\..*(TrustedIssuer\\w+Resolver|IdTokenDecoderFactory)");

    OwnCallers(Exemptions exemptions, List<Class<?>> types) {
        this(
                exemptions,
                types,
                BootVersions.present(TRANSPORTS, exemptions.beans().getBeanClassLoader()));
    }

    /** The part, or one within it, that may call a server without the context. */
    Optional<Object> unsecuredIn(Object part) {
        return exemptions.isAllClientsOn()
                ? Optional.empty()
                : unsecuredIn(part, Collections.newSetFromMap(new IdentityHashMap<>()));
    }

    @SuppressWarnings("ReferenceEquality")
    private Optional<Object> unsecuredIn(Object part, Set<Object> visited) {
        if (!visited.add(part)) {
            return Optional.empty();
        }
        boolean decoder = is(part, "JwtDecoder");
        boolean repository = is(part, "RegistrationRepository");
        List<Object> evidence = ObjectGraph.search(
                part,
                held -> (held != part && isAny(types, held))
                        || isAny(transports, held)
                        || isLateCaller(held)
                        || (decoder && (held instanceof Key || PrivateAccess.isA(held, "com.nimbusds.jose.jwk.JWK")))
                        || (repository && wasDiscovered(held)),
                Exemptions::partsOf);
        boolean unsecured =
                evidence.isEmpty() ? !repository : evidence.stream().anyMatch(held -> countsAgainst(part, held));
        return unsecured && !Exemptions.isTestDouble(part)
                ? Optional.of(part)
                : evidence.stream()
                        // A bean is judged under its own name, and a proxy stands for one.
                        .filter(held -> isAny(types, held) && !(held instanceof Advised) && !exemptions.isBean(held))
                        .flatMap(held -> unsecuredIn(held, visited).stream())
                        .findFirst();
    }

    /** A late caller that is a part itself is judged separately, since it may be a bean. */
    @SuppressWarnings("ReferenceEquality")
    private boolean countsAgainst(Object part, Object held) {
        if (isAny(transports, held)) {
            return !exemptions.carriesContext(held);
        }
        return wasDiscovered(held) || (isLateCaller(held) && (held == part || !isAny(types, held)));
    }

    private boolean is(Object part, String kind) {
        return types.stream().anyMatch(type -> type.getName().endsWith(kind) && type.isInstance(part));
    }

    private static boolean isLateCaller(Object held) {
        return LATE_CALLERS.matcher(held.getClass().getName()).matches();
    }

    /** Discovery goes through a static client of Spring Security's. */
    private static boolean wasDiscovered(Object held) {
        return PrivateAccess.isA(held, "org.springframework.security.oauth2.client.registration.ClientRegistration")
                && ((ClientRegistration) held)
                        .getProviderDetails()
                        .getConfigurationMetadata()
                        .containsKey("issuer");
    }
}
