package dev.jsse.spring.boot.internal.server;

import dev.jsse.TlsContext;
import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.boot.ServerKind;
import dev.jsse.spring.boot.internal.contexts.Conflicts;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.internal.contexts.SideBundle;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.web.server.Ssl;
import org.springframework.core.env.Environment;

/** The two servers that Boot embeds, and which context each of them uses. */
enum ServerPort {
    MAIN("server.ssl", "the embedded server"),
    MANAGEMENT("management.server.ssl", "the management port");

    private static final String SET_SSL = "A call of setSsl on the server's factory";

    private final String keys;
    private final String subject;

    ServerPort(String keys, String subject) {
        this.keys = keys;
        this.subject = subject;
    }

    /** What Boot's own properties say of this port. */
    @Nullable
    Ssl properties(Environment environment) {
        return Binder.get(environment).bind(keys, Ssl.class).orElse(null);
    }

    /**
     * Empty if no context of ours is configured for the server.
     *
     * @param ssl what Boot's properties, or the application's code, have set on the server's factory
     */
    Optional<ServerSelection> choose(
            @Nullable ServerKind kind, @Nullable Ssl ssl, ContextRegistry contexts, Environment environment) {
        boolean hasKeys = properties(environment) != null;
        Optional<TlsContext> own = this == MANAGEMENT ? contexts.ofComponent("management") : Optional.empty();
        if (own.isPresent()) {
            Setting setting = Setting.property("ssl.component.management");
            if (hasKeys) {
                throw Conflicts.error(setting, keys + ".*", subject);
            }
            // Boot hands the main server's settings down to this port, where the component beats them.
            if (ssl != null && MAIN.properties(environment) == null) {
                throw Conflicts.error(setting, SET_SSL, subject);
            }
            return Optional.of(new ServerSelection(own.get().server(), setting, subject));
        }
        if (kind != null && (this == MAIN || !hasKeys)) {
            Optional<TlsContext> context = contexts.ofComponent(kind.key());
            if (context.isPresent()) {
                if (ssl != null) {
                    throw Conflicts.error(kind.setting(), hasKeys ? keys + ".*" : SET_SSL, subject);
                }
                return Optional.of(new ServerSelection(context.get().server(), kind.setting(), subject));
            }
        }
        return ssl == null || !ssl.isEnabled() ? Optional.empty() : byBundle(ssl, hasKeys ? keys : MAIN.keys, contexts);
    }

    /**
     * Boot's servers take too little from a bundle to keep to a context, so one that is given a bundle of ours is
     * secured as if by its flag.
     */
    private Optional<ServerSelection> byBundle(Ssl ssl, String prefix, ContextRegistry contexts) {
        if (ssl.getServerNameBundles().stream()
                .anyMatch(named -> contextOfBundle(named.bundle(), contexts).isPresent())) {
            throw Setting.property(prefix + ".server-name-bundles")
                    .error(
                            "A server can't keep to a context that it uses for one name alone.",
                            "List each name's store under key-managers.key-stores.");
        }
        String name = Objects.requireNonNullElse(ssl.getBundle(), "");
        Setting setting = Setting.property(prefix + ".bundle");
        return contextOfBundle(name, contexts).map(context -> {
            if (!SideBundle.isServer(name)) {
                throw setting.error(
                        "'" + name + "' is the client side of its context.", "Name the bundle that ends in -server.");
            }
            if (ssl.getClientAuth() != null
                    || ssl.getCiphers() != null
                    || ssl.getEnabledProtocols() != null
                    || !ssl.getServerNameBundles().isEmpty()) {
                throw setting.error(
                        "The context of '" + name + "' and other properties under " + prefix
                                + " both configure this server.",
                        "Move those settings into the context.");
            }
            return new ServerSelection(context.server(), setting, subject);
        });
    }

    private static Optional<TlsContext> contextOfBundle(String bundle, ContextRegistry contexts) {
        return contexts.contextOfBundle(bundle)
                .<TlsContext>map(contexts::get)
                .filter(context -> context.hasIdentity() || !SideBundle.isServer(bundle));
    }
}
