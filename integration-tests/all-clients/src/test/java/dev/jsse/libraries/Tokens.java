package dev.jsse.libraries;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.jsse.testing.Unchecked;
import java.util.Date;
import java.util.Map;
import java.util.UUID;

/** An authorization server's signing key. */
final class Tokens {

    private static final RSAKey KEY = Unchecked.get(new RSAKeyGenerator(2048)::generate);
    private static volatile String keyId = "first";

    private Tokens() {}

    /** Gives the key a new ID, so that a decoder has to fetch the key set again. */
    static void renameKey() {
        keyId = UUID.randomUUID().toString();
    }

    static String keySet() {
        return new JWKSet(new RSAKey.Builder(KEY).keyID(keyId).build()).toString();
    }

    /** Serves as an access token and as a logout token. */
    static String from(String issuer) throws Exception {
        SignedJWT token = new SignedJWT(
                new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(keyId).build(),
                new JWTClaimsSet.Builder()
                        .issuer(issuer)
                        .subject("hello")
                        .audience("shop")
                        .issueTime(new Date())
                        .jwtID(UUID.randomUUID().toString())
                        .claim("events", Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of()))
                        .build());
        token.sign(new RSASSASigner(KEY));
        return token.serialize();
    }
}
