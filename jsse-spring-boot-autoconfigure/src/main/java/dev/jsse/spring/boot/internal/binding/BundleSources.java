package dev.jsse.spring.boot.internal.binding;

import dev.jsse.BaseSSLContextParameters;
import dev.jsse.CertificateSource;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.Warnings;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import dev.jsse.spring.boot.internal.properties.SslProperties;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.NoSuchSslBundleException;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.ssl.SslOptions;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;

/** Finds the bundles that one context names as its sources, and checks that they fit it. */
record BundleSources(
        ApplicationContext application, ContextProperties context, SSLContextParameters filled, Setting root) {

    /** The bundle as a source of keys or of trust, where the group names no bean as its source too. */
    CertificateSource named(String written, @Nullable String bean, boolean keys) {
        Setting group = root.child(keys ? "keyManagers" : "trustManagers");
        Setting setting = group.child(ParametersMapper.BUNDLE);
        if (bean != null) {
            throw setting.error("Both this and " + group.child("source") + " are set.", "Keep one of them.");
        }
        String name = new EnvironmentResolver(application.getEnvironment()).resolveIn(written, setting);
        if (name.isEmpty()) {
            throw setting.error("The value is empty.", "Name a bundle, or remove the setting.");
        }
        String quoted = "'" + Text.printable(name) + "'";
        SslBundles bundles = application instanceof ConfigurableApplicationContext starting && !starting.isActive()
                ? null
                : application.getBeanProvider(SslBundles.class).getIfUnique();
        if (bundles == null) {
            throw setting.error(
                    "There is no SslBundles bean in which to find the bundle " + quoted + ".",
                    "Keep Boot's SslAutoConfiguration on.");
        }
        if (belongsToAContext(name)) {
            throw setting.error(
                    "The bundle " + quoted + " is one that a context offers, and so can't be a context's source.",
                    "Name a bundle of spring.ssl.bundle or of another library.");
        }
        SslOptions options;
        try {
            options = bundles.getBundle(name).getOptions();
        } catch (NoSuchSslBundleException e) {
            throw setting.error(
                    "There is no SSL bundle named " + quoted + ".",
                    "Describe it under spring.ssl.bundle, or correct the name.");
        }
        checkOption(options.getCiphers(), context.cipherSuites(), choosesSuites(), "cipherSuites", quoted, setting);
        checkOption(
                options.getEnabledProtocols(),
                context.secureSocketProtocols(),
                choosesProtocols(),
                "secureSocketProtocols",
                quoted,
                setting);
        return new BundleSource(bundles, name, keys, setting);
    }

    /** Goes by the name, since asking for such a bundle would load its context. */
    private boolean belongsToAContext(String bundle) {
        String owner = bundle.replaceFirst("-(client|server)$", "");
        SslProperties properties =
                application.getBeanProvider(SslProperties.class).getIfUnique();
        return !owner.equals(bundle)
                && (owner.equals("global")
                        ? application.containsBean(GlobalBeanName.in(application))
                        : properties != null && properties.contexts().containsKey(owner));
    }

    /** Only the stores are taken, so a limit of the bundle must not give way to our defaults. */
    private void checkOption(
            String @Nullable [] limit,
            @Nullable List<String> listed,
            boolean chosen,
            String key,
            String bundle,
            Setting setting) {
        if (limit == null
                || limit.length == 0
                || (listed != null && List.of(limit).containsAll(listed))) {
            return;
        }
        String problem = "The bundle " + bundle + " allows only " + Text.some(List.of(limit))
                + ", but a context takes only a bundle's stores.";
        if (!chosen) {
            throw setting.error(problem, "Set " + root.child(key) + " too, or remove the bundle's option.");
        }
        Warnings.logged().add(setting, problem + " The context's own settings apply.");
    }

    private boolean choosesSuites() {
        return chooses(side -> side.getCipherSuites() != null || side.getCipherSuitesFilter() != null);
    }

    private boolean choosesProtocols() {
        return chooses(
                side -> side.getSecureSocketProtocols() != null || side.getSecureSocketProtocolsFilter() != null);
    }

    private boolean chooses(Predicate<BaseSSLContextParameters> hasListOrFilter) {
        return context.preset() != null
                || Stream.of(filled, filled.getClientParameters(), filled.getServerParameters())
                        .anyMatch(side -> side != null && hasListOrFilter.test(side));
    }
}
