package dev.jsse.internal.policy;

import java.util.List;

/** Names of key exchange groups. */
public final class NamedGroups {

    /** ML-KEM together with an elliptic curve, the most widely spoken first. */
    static final List<String> HYBRID = List.of("X25519MLKEM768", "SecP256r1MLKEM768", "SecP384r1MLKEM1024");

    private NamedGroups() {}

    public static boolean isHybrid(String group) {
        return HYBRID.stream().anyMatch(group::equalsIgnoreCase);
    }
}
