package dev.jsse.internal.material.bc;

import java.security.Provider;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** Bouncy Castle's JCA provider, made on first use and never registered. */
final class PrivateProvider {

    static final Provider INSTANCE = new BouncyCastleProvider();

    private PrivateProvider() {}
}
