package dev.jsse.spring.boot;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.contexts.SideBundle;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslStoreBundle;

/**
 * One side of a context as a Boot SSL bundle; each of our bundles is one. A library takes as much of a bundle as it
 * chooses, so hand it {@link TlsSide#sslContext()} where it takes one.
 */
public interface TlsBundle extends SslBundle {

    /** A bundle with the side's context, managers and lists, and with no stores. */
    static TlsBundle of(TlsSide side) {
        return new SideBundle(side, () -> SslStoreBundle.NONE);
    }

    /** The side behind this bundle. */
    TlsSide side();
}
