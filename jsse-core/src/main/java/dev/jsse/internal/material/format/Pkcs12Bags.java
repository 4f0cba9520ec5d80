package dev.jsse.internal.material.format;

import dev.jsse.internal.material.bc.Pkcs12;
import dev.jsse.internal.material.resource.ResourceOrigin;
import java.security.cert.X509Certificate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes entries of the bags of a PKCS#12 file that Bouncy Castle has read. */
final class Pkcs12Bags {

    private Pkcs12Bags() {}

    /** Null if the password is wrong. */
    static @Nullable Contents read(byte[] der, @Nullable String password, ResourceOrigin origin) {
        List<Pkcs12.Bag> bags = FormatErrors.openWithBouncyCastle(
                origin, "a PKCS#12 file that the JDK can't read", () -> Pkcs12.read(der, password, origin));
        if (bags == null) {
            return null;
        }
        Contents contents = new Contents(origin);
        Map<String, X509Certificate> byKeyId = new HashMap<>();
        Set<X509Certificate> trusted = new HashSet<>();
        for (Pkcs12.Bag bag : bags) {
            if (bag.kind() == Pkcs12.Kind.OTHER) {
                contents.others().add("an entry that is neither a private key nor a certificate");
            } else if (bag.kind() == Pkcs12.Kind.CERTIFICATE) {
                X509Certificate certificate = X509Reader.certificate(bag.der(), origin);
                contents.certificates().add(certificate);
                if (bag.keyId() != null) {
                    byKeyId.putIfAbsent(bag.keyId(), certificate);
                } else if (bag.name() != null) {
                    contents.aliases().put(certificate, bag.name());
                }
                if (bag.trusted()) {
                    trusted.add(certificate);
                }
            }
        }
        ChainBuilder chains = new ChainBuilder(contents.certificates());
        int unnamed = 0;
        for (Pkcs12.Bag bag : bags) {
            if (bag.kind() == Pkcs12.Kind.KEY) {
                X509Certificate leaf = byKeyId.get(bag.keyId());
                // The JDK numbers the keys that have no name in the same way.
                String alias = bag.name() != null ? bag.name() : String.valueOf(++unnamed);
                List<X509Certificate> chain = leaf == null ? List.of() : chains.from(leaf);
                contents.keys().add(new KeyEntry(origin, alias, chain, PrivateKeys.of(bag.der(), origin), false));
                chain.stream()
                        .filter(certificate -> !trusted.contains(certificate))
                        .forEach(contents.certificates()::remove);
            }
        }
        contents.keys().sort(Comparator.comparing(key -> String.valueOf(key.alias())));
        return contents;
    }
}
