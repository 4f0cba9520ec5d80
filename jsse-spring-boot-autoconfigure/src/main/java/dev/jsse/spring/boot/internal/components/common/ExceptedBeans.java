package dev.jsse.spring.boot.internal.components.common;

import dev.jsse.spring.boot.TlsComponent;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The beans that the user has taken out of a component's hands, and the clients that go with them. */
public final class ExceptedBeans {

    /** The component's key that names them. */
    public static final String KEY = "except";

    /** Starts the name of a bean that is behind a scoped proxy. */
    static final String SCOPED = "scopedTarget.";

    private final TlsComponent tls;
    private final Set<Object> leftAlone =
            Collections.synchronizedSet(Collections.newSetFromMap(new IdentityHashMap<>()));

    ExceptedBeans(TlsComponent tls) {
        this.tls = tls;
    }

    public static boolean includes(TlsComponent tls, String beanName) {
        return names(tls).contains(beanName.replace(SCOPED, ""));
    }

    /** Notes a client that other beans may hold too. Returns whether it is new. */
    boolean leaveAlone(Object client) {
        return leftAlone.add(client);
    }

    boolean isLeftAlone(Object client) {
        return leftAlone.contains(client);
    }

    /** Lists them in the start-up summary. */
    void report() {
        names(tls).forEach(name -> tls.report("except '" + name + "'"));
    }

    private static List<String> names(TlsComponent tls) {
        return Stream.of(tls.value(KEY).orElse("").split(","))
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .toList();
    }
}
