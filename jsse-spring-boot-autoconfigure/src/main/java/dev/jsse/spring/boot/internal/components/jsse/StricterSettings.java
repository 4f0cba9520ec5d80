package dev.jsse.spring.boot.internal.components.jsse;

import dev.jsse.TlsSide;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares the application's own protocols and suites with a side's, which must never replace stricter ones. */
public final class StricterSettings {

    private StricterSettings() {}

    /** Whether the side allows an older protocol than any of these, or another suite. Null or empty sets no limit. */
    public static boolean in(String @Nullable [] protocols, String @Nullable [] suites, TlsSide side) {
        return !protocols(protocols, side).equals(side.protocols())
                || !suites(suites, side).equals(side.cipherSuites());
    }

    /** The side's protocols that are no older than the oldest of these. Their names sort by age. */
    public static List<String> protocols(String @Nullable [] own, TlsSide side) {
        if (own == null || own.length == 0) {
            return side.protocols();
        }
        String oldest = Collections.min(List.of(own));
        return side.protocols().stream()
                .filter(protocol -> protocol.compareTo(oldest) >= 0)
                .toList();
    }

    /** The side's suites that are among these. */
    public static List<String> suites(String @Nullable [] own, TlsSide side) {
        return own == null || own.length == 0
                ? side.cipherSuites()
                : side.cipherSuites().stream().filter(List.of(own)::contains).toList();
    }
}
