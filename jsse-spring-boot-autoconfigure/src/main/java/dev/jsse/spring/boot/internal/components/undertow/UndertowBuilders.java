package dev.jsse.spring.boot.internal.components.undertow;

import dev.jsse.TlsSide;
import dev.jsse.spring.boot.HandshakeTasks;
import dev.jsse.spring.boot.internal.components.reflect.PrivateAccess;
import io.undertow.Undertow;
import io.undertow.protocols.ssl.SNISSLContext;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.xnio.OptionMap;

/** Reaches into an Undertow builder, which has no getters. A version without these fields stops start-up. */
final class UndertowBuilders {

    private UndertowBuilders() {}

    static OptionMap socketOptions(Undertow.Builder builder) {
        return PrivateAccess.of(builder)
                .require("socketOptions", OptionMap.Builder.class)
                .getMap();
    }

    /**
     * Takes Undertow's choice by server name off Boot's listener, the first. That reads each hello before there is an
     * engine of ours, which could then not explain plain text, and it waits for more of it.
     */
    static void serveDirectly(Undertow.Builder builder, SSLContext context) {
        PrivateAccess listener = PrivateAccess.of(
                PrivateAccess.of(builder).require("listeners", List.class).get(0));
        if (listener.get("sslContext") instanceof SNISSLContext) {
            listener.set("sslContext", context);
        }
    }

    /** Without an executor, Undertow runs delegated tasks on its I/O threads. The application's own executor stays. */
    static void keepOcspOffIoThreads(Undertow.Builder builder, TlsSide side) {
        HandshakeTasks.executor(side)
                .filter(ours -> PrivateAccess.field(builder, "sslEngineDelegatedTaskExecutor") == null)
                .ifPresent(builder::setSslEngineDelegatedTaskExecutor);
    }
}
