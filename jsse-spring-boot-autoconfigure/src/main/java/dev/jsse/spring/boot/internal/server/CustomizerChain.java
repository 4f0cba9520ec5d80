package dev.jsse.spring.boot.internal.server;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.components.embedded.ServerHook;
import dev.jsse.spring.boot.internal.components.embedded.ServerTls;
import dev.jsse.spring.boot.internal.components.embedded.SettingsSnapshot;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Puts a hook around a factory's customizers, with a check after each, so that a conflict names the one at fault. */
final class CustomizerChain<T> {

    /** The property that holds the customizers. Each server's factory has one of these, in each Boot version. */
    private static final List<String> PROPERTIES =
            List.of("ConnectorCustomizers", "TomcatConnectorCustomizers", "ServerCustomizers", "BuilderCustomizers");

    private final Object factory;
    private final ServerHook<T> hook;
    private final ServerTls tls;
    private final List<Object> ours = new ArrayList<>();
    private SettingsSnapshot settings = new SettingsSnapshot();
    private @Nullable T built;

    CustomizerChain(Object factory, ServerHook<T> hook, ServerTls tls) {
        this.factory = factory;
        this.hook = hook;
        this.tls = tls;
    }

    /** For each server that the factory builds, once nobody can add a customizer any more. */
    void install() {
        String property = PROPERTIES.stream()
                .filter(name -> BootVersions.has(factory, "get" + name))
                .findFirst()
                .orElseThrow(() -> tls.error(
                        "This version of Spring Boot does not expose its server's customizers.", "Use Boot 3.5 or 4."));
        Class<?> type = BootVersions.elementType(factory, "get" + property);
        List<Object> applicationCustomizers =
                new ArrayList<>((Collection<?>) Objects.requireNonNull(BootVersions.get(factory, "get" + property)));
        applicationCustomizers.removeAll(ours);
        ours.clear();

        List<Object> chain = new ArrayList<>();
        chain.add(step(type, server -> {
            settings = new SettingsSnapshot();
            hook.first(server, settings);
            return server;
        }));
        for (Object customizer : applicationCustomizers) {
            chain.add(customizer);
            chain.add(step(type, server -> check(server, customizer)));
        }
        chain.add(step(type, server -> {
            T finished = hook.last(server);
            built = finished;
            return finished;
        }));
        BootVersions.set(factory, "set" + property, chain);
    }

    /** Stops start-up unless the factory has built a server whose TLS is still ours. */
    void checkBeforeStart() {
        if (built == null) {
            throw tls.error(
                    "The context was not applied to the server: "
                            + factory.getClass().getName()
                            + " was replaced, or built it without running its customizers.",
                    "Let that factory build the server, and change it through customizers.");
        }
        hook.changeBeforeStart(built).or(settings::change).ifPresent(change -> {
            throw tls.conflict("The application's code (" + change + ")");
        });
    }

    private T check(T server, Object customizer) {
        hook.change(server).or(settings::change).ifPresent(change -> {
            // A lambda's class is named after the class that it is written in.
            String name = customizer.getClass().getName().replaceFirst("\\$\\$.*", "");
            throw tls.conflict("The customizer in " + name + " (" + change + ")");
        });
        return server;
    }

    @SuppressWarnings("unchecked") // The hook names the customizers that take its type.
    private Object step(Class<?> type, UnaryOperator<T> work) {
        Object customizer = BootVersions.implement(type, arguments -> work.apply((T) arguments[0]));
        ours.add(customizer);
        return customizer;
    }
}
