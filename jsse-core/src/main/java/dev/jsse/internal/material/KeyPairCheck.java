package dev.jsse.internal.material;

import java.nio.charset.StandardCharsets;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECKey;
import java.security.interfaces.RSAKey;
import java.security.interfaces.RSAPrivateCrtKey;
import java.security.spec.AlgorithmParameterSpec;
import java.security.spec.MGF1ParameterSpec;
import java.security.spec.PSSParameterSpec;
import java.security.spec.RSAPrivateCrtKeySpec;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Tells which certificates belong to a private key by having it sign, which a key in hardware can do too. */
final class KeyPairCheck {

    private record Scheme(String name, @Nullable AlgorithmParameterSpec parameters) {}

    private static final String PSS = "RSASSA-PSS";
    private static final PSSParameterSpec DEFAULT_PSS =
            new PSSParameterSpec("SHA-256", "MGF1", MGF1ParameterSpec.SHA256, 32, 1);
    private static final byte[] MESSAGE =
            "Does this key belong to that certificate?".getBytes(StandardCharsets.US_ASCII);

    private final PrivateKey key;
    private final Map<Scheme, Optional<byte[]>> signatures = new HashMap<>();
    private final Set<PublicKey> matched = new HashSet<>();
    private @Nullable Object publicKeyId;

    KeyPairCheck(PrivateKey key) {
        this.key = key;
    }

    PrivateKey key() {
        return key;
    }

    /** See {@link PublicKeyIds#derive}. */
    @Nullable
    Object publicKeyId() {
        if (publicKeyId == null) {
            publicKeyId = PublicKeyIds.derive(key);
        }
        return publicKeyId;
    }

    boolean canSign() {
        return schemes(key).stream().anyMatch(scheme -> signature(scheme).isPresent());
    }

    boolean matches(X509Certificate certificate) {
        PublicKey publicKey = certificate.getPublicKey();
        if (!matched.contains(publicKey) && signsFor(publicKey)) {
            matched.add(publicKey);
        }
        return matched.contains(publicKey);
    }

    private boolean signsFor(PublicKey publicKey) {
        for (Scheme scheme : schemes(publicKey)) {
            Optional<byte[]> signature = signature(scheme);
            if (signature.isPresent()) {
                return verifies(scheme, publicKey, signature.get());
            }
        }
        return false;
    }

    /** PKCS#1 does not say whether a key is for PSS only, but TLS wants key and certificate to agree on that. */
    PrivateKey keyFor(X509Certificate leaf) throws GeneralSecurityException {
        PublicKey publicKey = leaf.getPublicKey();
        if (key.getAlgorithm().equals(publicKey.getAlgorithm())
                || !(key instanceof RSAPrivateCrtKey rsa && publicKey instanceof RSAKey certified)) {
            return key;
        }
        return KeyFactory.getInstance(publicKey.getAlgorithm())
                .generatePrivate(new RSAPrivateCrtKeySpec(
                        rsa.getModulus(),
                        rsa.getPublicExponent(),
                        rsa.getPrivateExponent(),
                        rsa.getPrimeP(),
                        rsa.getPrimeQ(),
                        rsa.getPrimeExponentP(),
                        rsa.getPrimeExponentQ(),
                        rsa.getCrtCoefficient(),
                        certified.getParams()));
    }

    /** A token may allow an RSA key only one of the two paddings. */
    private static List<Scheme> schemes(Key key) {
        return switch (key.getAlgorithm()) {
            case "RSA" -> List.of(new Scheme("SHA256withRSA", null), new Scheme(PSS, DEFAULT_PSS));
            case PSS ->
                List.of(new Scheme(
                        PSS, key instanceof RSAKey rsa && rsa.getParams() != null ? rsa.getParams() : DEFAULT_PSS));
            case "EC", "ECDSA" -> List.of(new Scheme("SHA256withECDSA", null));
            case "DSA" -> List.of(new Scheme("SHA256withDSA", null));
            default -> List.of(new Scheme(key.getAlgorithm(), null));
        };
    }

    private Optional<byte[]> signature(Scheme scheme) {
        return signatures.computeIfAbsent(scheme, this::sign);
    }

    private Optional<byte[]> sign(Scheme scheme) {
        try {
            Signature signer = Signature.getInstance(scheme.name());
            // The key goes first, for it chooses the provider.
            signer.initSign(key);
            return Optional.of(withMessage(signer, scheme).sign());
        } catch (GeneralSecurityException | RuntimeException e) {
            return Optional.empty();
        }
    }

    private static boolean verifies(Scheme scheme, PublicKey publicKey, byte[] signature) {
        try {
            Signature verifier = Signature.getInstance(scheme.name());
            verifier.initVerify(publicKey);
            return withMessage(verifier, scheme).verify(signature);
        } catch (GeneralSecurityException | RuntimeException e) {
            return false;
        }
    }

    private static Signature withMessage(Signature signature, Scheme scheme) throws GeneralSecurityException {
        if (scheme.parameters() != null) {
            signature.setParameter(scheme.parameters());
        }
        signature.update(MESSAGE);
        return signature;
    }

    /** The name of the key's curve, or null if it is on none or on one that every JVM has. */
    static @Nullable String nonNistCurveName(PrivateKey key) {
        if (!(key instanceof ECKey ec)) {
            return null;
        }
        try {
            AlgorithmParameters parameters = AlgorithmParameters.getInstance("EC");
            parameters.init(ec.getParams());
            // The JDK's other ways give only the curve's number.
            String name = parameters.toString();
            return name.matches("secp(256|384|521)r1.*") ? null : name;
        } catch (GeneralSecurityException e) {
            return "of " + ec.getParams().getOrder().bitLength() + " bits";
        }
    }
}
