package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.TlsListener;
import dev.jsse.internal.context.DefaultTlsContext;
import org.springframework.boot.autoconfigure.ssl.SslBundleRegistrar;
import org.springframework.boot.ssl.SslBundleRegistry;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.core.env.Environment;

/** Offers the global and the named contexts as Boot's bundles, and announces each rotation to those who listen. */
public record BundleRegistrar(ContextRegistry contexts, Environment environment) implements SslBundleRegistrar {

    @Override
    public void registerBundles(SslBundleRegistry registry) {
        contexts.sharedNames().forEach(name -> register(name, registry));
    }

    void register(String contextName, SslBundleRegistry registry) {
        DefaultTlsContext context = contexts.get(contextName);
        for (String name : SideBundle.namesOf(contextName)) {
            if (SideBundle.isServer(name) && !context.hasIdentity()) {
                continue;
            }
            SideBundle bundle = SideBundle.guarded(name, context, environment, contexts.usageOf(name));
            registry.registerBundle(name, bundle);
            if (registry instanceof SslBundles bundles) {
                // With no handler, Boot warns at each update that nobody follows it. These bundles follow by
                // themselves.
                bundles.addBundleUpdateHandler(name, updated -> {});
            }
            contexts.listen(context, new TlsListener() {
                @Override
                public void reloaded() {
                    registry.updateBundle(name, bundle);
                }
            });
        }
    }
}
