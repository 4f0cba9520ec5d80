package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.internal.boot.BootLines;
import org.springframework.boot.web.server.Http2;

/** Boot 3.5 takes its Undertow's context straight from the bundle, which leaves only a warning to give. */
public final class EmbeddedUndertow {

    private EmbeddedUndertow() {}

    public static void secure(Object factory, TlsSide side) {
        if (BootLines.get(factory, "getHttp2") instanceof Http2 http2 && http2.isEnabled()) {
            new SideListeners(side).warnIfHttp2IsDropped();
        }
    }
}
