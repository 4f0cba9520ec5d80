package dev.jsse.spring.boot.internal.components.oauth2;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import dev.jsse.spring.boot.internal.boot.BootTypes;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.guard.Exemptions;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Judges the parts of Spring Security that the application makes. They do not show their HTTP client, so one that calls
 * a server is refused unless its bean was given something that carries a context.
 */
record OwnCallers(Exemptions exemptions) {

    static final String ADVICE = "Turn on ssl.component.all-clients with the same context, or build it on an injected"
            + " token client or on TlsContexts.";

    private static final String SECURITY = "org.springframework.security.";

    boolean isLeftToAllClients() {
        return exemptions.isAllClientsOn();
    }

    /** The owners are the beans that may have made the part. */
    boolean isRefused(Object part, List<String> owners) {
        return callsServer(part)
                && !isLeftToAllClients()
                && owners.stream().noneMatch(name -> wasGivenContext(name, new HashSet<>()));
    }

    /** A part does not know its filter chain, so any chain may vouch for it. */
    void checkInChain(Object part) {
        TlsComponent tls = exemptions.tls();
        List<String> chains =
                ApplicationBeans.ofTypes(exemptions.beans(), present(List.of(SECURITY + "web.SecurityFilterChain")));
        if (isLeftToAllClients() || !Collections.disjoint(chains, tls.exceptedBeans())) {
            return;
        }
        String what = "the " + ClassUtils.getShortName(part.getClass()) + " of a security filter chain";
        if (isRefused(part, chains)) {
            throw tls.error(
                    "This component can't secure " + what + ".",
                    ADVICE + " To give it TLS yourself, name the chain, one of " + chains + ", in " + tls + ".except.");
        }
        tls.warnNotReached(what);
    }

    /** False where that can't be told: a decoder may have its key, and a class of the application's may do anything. */
    private static boolean callsServer(Object part) {
        String type = part.getClass().getName();
        if (type.equals(SECURITY + "oauth2.jwt.NimbusJwtDecoder")) {
            Object processor = PrivateAccess.of(part).require("jwtProcessor", Object.class);
            Object keys = property(property(processor, "getJWSKeySelector"), "getJWKSource");
            return keys != null
                    && keys.getClass()
                            .getName()
                            .matches("(com\\.nimbusds|org\\.springframework)\\.(?!.*(Immutable|Lambda)).*");
        }
        return type.startsWith(SECURITY)
                && !type.contains("Delegating")
                && type.matches(
                        ".*(ResponseClient|UserService|Introspector|ManagerResolver|ClientManager|DecoderFactory)");
    }

    private static @Nullable Object property(@Nullable Object owner, String getter) {
        return owner != null && BootVersions.has(owner, getter) ? BootVersions.get(owner, getter) : null;
    }

    /** Follows what was injected into a bean, through the application's own beans. */
    private boolean wasGivenContext(String name, Set<String> visited) {
        ConfigurableListableBeanFactory beans = exemptions.beans();
        return visited.add(name)
                && Stream.of(beans.getDependenciesForBean(name))
                        .filter(beans::containsBean)
                        .anyMatch(given -> carriesContext(given)
                                || (ApplicationBeans.isUserDefined(beans, given) && wasGivenContext(given, visited)));
    }

    private boolean carriesContext(String name) {
        ConfigurableListableBeanFactory beans = exemptions.beans();
        return BootTypes.isDefinedIn("dev.jsse.spring.boot.internal.components.", beans, name)
                || beans.isTypeMatch(name, TlsContexts.class)
                || (beans.getBean(TlsContexts.class).ofComponent("http").isPresent()
                        && present(BootVersions.HTTP_CLIENT_BEANS).stream()
                                .anyMatch(type -> beans.isTypeMatch(name, type)));
    }

    private List<Class<?>> present(List<String> types) {
        return BootVersions.present(types, exemptions.beans().getBeanClassLoader());
    }
}
