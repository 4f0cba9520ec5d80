package dev.jsse.spring.boot.internal.components.undertow;

import io.undertow.Undertow;
import java.util.List;
import java.util.Objects;
import org.springframework.beans.DirectFieldAccessor;
import org.xnio.OptionMap;

/** Reads an Undertow builder, which has no getters. A version without these fields stops start-up. */
final class Builders {

    private Builders() {}

    static OptionMap socketOptions(Undertow.Builder builder) {
        return ((OptionMap.Builder) field(builder, "socketOptions")).getMap();
    }

    /** The ports of its listeners, in the order in which they were added. */
    static List<Object> ports(Undertow.Builder builder) {
        return ((List<?>) field(builder, "listeners"))
                .stream().map(listener -> field(listener, "port")).toList();
    }

    private static Object field(Object target, String name) {
        return Objects.requireNonNull(new DirectFieldAccessor(target).getPropertyValue(name));
    }
}
