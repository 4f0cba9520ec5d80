package dev.jsse.spring.boot.internal.properties;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the shared properties and those of each side have in common. */
public interface PolicyProperties {

    @Nullable
    List<String> cipherSuites();

    @Nullable
    FilterProperties cipherSuitesFilter();

    @Nullable
    List<String> secureSocketProtocols();

    @Nullable
    FilterProperties secureSocketProtocolsFilter();

    @Nullable
    Duration sessionTimeout();

    @Nullable
    List<String> namedGroups();

    @Nullable
    List<String> signatureSchemes();
}
