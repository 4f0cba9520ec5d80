package dev.jsse.internal.policy;

import dev.jsse.internal.Warnings;
import dev.jsse.internal.settings.PolicySettings;
import java.util.List;
import java.util.function.Predicate;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** What a provider can carry, where its context does not say. The defaults are for one that keeps to JSSE's API. */
public interface ProviderCapabilities {

    /** Whether the provider can be held to a group; null if it takes its groups from {@code SSLParameters} alone. */
    default @Nullable Predicate<String> groupTest(SSLContext context) {
        return null;
    }

    /** Likewise for a signature scheme. */
    default @Nullable Predicate<String> schemeTest(SSLContext context) {
        return null;
    }

    /** Of the suites that the provider lists, those that may be enabled. */
    default List<String> allowedSuites(List<String> listed) {
        return listed;
    }

    /** Whether it would agree on an enabled protocol that has no enabled suite, or that the JVM forbids. */
    default boolean negotiatesUnusableProtocols() {
        return false;
    }

    /** Throws if the provider would negotiate more than these protocols and suites. */
    default void checkLists(PolicySettings side, List<String> protocols, List<String> suites, Warnings warnings) {}
}
