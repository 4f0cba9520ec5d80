package dev.jsse.spring.boot.internal.contexts;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.ssl.SslBundleRegistrar;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleRegistry;
import org.springframework.boot.ssl.SslBundles;

/**
 * Boot's registry of bundles, with two differences. A context is loaded only when one of its bundles is asked for,
 * because a bean that describes it may inject a client builder, which needs this registry. And a child application
 * context has its own, so that a bundle's name means the child's context there.
 */
public final class LazySslBundleRegistry extends DefaultSslBundleRegistry {

    private final @Nullable SslBundles parent;
    private final Set<String> registeredContexts = new HashSet<>();
    private @Nullable BundleRegistrar ours;

    public LazySslBundleRegistry(ConfigurableListableBeanFactory beans) {
        this.parent = ParentContexts.bean(beans, SslBundles.class).orElse(null);
        for (SslBundleRegistrar registrar :
                beans.getBeanProvider(SslBundleRegistrar.class).orderedStream().toList()) {
            if (registrar instanceof BundleRegistrar onDemand) {
                this.ours = onDemand;
            } else if (parent == null) {
                registrar.registerBundles(this);
            }
        }
    }

    @Override
    public SslBundle getBundle(String name) {
        SslBundles other = delegateFor(name);
        return other == null ? super.getBundle(name) : other.getBundle(name);
    }

    @Override
    public void addBundleUpdateHandler(String name, Consumer<SslBundle> handler) {
        SslBundles other = delegateFor(name);
        if (other == null) {
            super.addBundleUpdateHandler(name, handler);
        } else {
            other.addBundleUpdateHandler(name, handler);
        }
    }

    @Override
    public void updateBundle(String name, SslBundle bundle) {
        if (parent instanceof SslBundleRegistry other && !super.getBundleNames().contains(name)) {
            other.updateBundle(name, bundle);
        } else {
            super.updateBundle(name, bundle);
        }
    }

    @Override
    public List<String> getBundleNames() {
        if (ours != null) {
            ours.contexts().sharedNames().forEach(this::registerOnce);
        }
        return Stream.concat(
                        super.getBundleNames().stream(),
                        parent == null ? Stream.of() : parent.getBundleNames().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** Registers the bundle if it is ours, and returns the parent's registry if it is not this one's. */
    private @Nullable SslBundles delegateFor(String bundleName) {
        Optional<String> context =
                ours == null ? Optional.empty() : ours.contexts().contextOfBundle(bundleName);
        context.ifPresent(this::registerOnce);
        return context.isPresent() || super.getBundleNames().contains(bundleName) ? null : parent;
    }

    private void registerOnce(String context) {
        BundleRegistrar registrar = ours;
        if (registrar != null) {
            // Loading makes beans, so it happens outside the lock.
            registrar.contexts().get(context);
            synchronized (registeredContexts) {
                if (registeredContexts.add(context)) {
                    registrar.register(context, this);
                }
            }
        }
    }
}
