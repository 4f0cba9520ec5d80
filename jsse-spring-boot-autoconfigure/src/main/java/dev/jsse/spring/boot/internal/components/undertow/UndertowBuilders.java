package dev.jsse.spring.boot.internal.components.undertow;

import io.undertow.Undertow;
import io.undertow.protocols.ssl.SNISSLContext;
import java.util.List;
import java.util.Objects;
import javax.net.ssl.SSLContext;
import org.springframework.beans.DirectFieldAccessor;
import org.xnio.OptionMap;

/** Reaches into an Undertow builder, which has no getters. A version without these fields stops start-up. */
final class UndertowBuilders {

    private UndertowBuilders() {}

    static OptionMap socketOptions(Undertow.Builder builder) {
        return ((OptionMap.Builder) field(builder, "socketOptions")).getMap();
    }

    /** The ports of its listeners, in the order in which they were added. */
    static List<Object> ports(Undertow.Builder builder) {
        return ((List<?>) field(builder, "listeners"))
                .stream().map(listener -> field(listener, "port")).toList();
    }

    /**
     * Takes Undertow's choice by server name off Boot's listener, the first. That reads each hello before there is an
     * engine of ours, which could then not explain plain text, and it waits for more of it.
     */
    static void serveDirectly(Undertow.Builder builder, SSLContext context) {
        ((List<?>) field(builder, "listeners"))
                .stream()
                        .limit(1)
                        .map(DirectFieldAccessor::new)
                        .filter(listener -> listener.getPropertyValue("sslContext") instanceof SNISSLContext)
                        .forEach(listener -> listener.setPropertyValue("sslContext", context));
    }

    private static Object field(Object target, String name) {
        return Objects.requireNonNull(new DirectFieldAccessor(target).getPropertyValue(name));
    }
}
