package dev.jsse.spring.boot.internal.binding;

import dev.jsse.NativeCrypto;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.ContextSettings;
import dev.jsse.internal.settings.HostPattern;
import dev.jsse.internal.settings.SettingsReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * The {@code ssl.*} properties before there are beans, while imports may still be missing. Each context is bound by
 * itself, so one that waits for an imported password does not hold up the others.
 */
public final class EarlyProperties {

    private final ConfigurableEnvironment environment;
    private final ConfigurationOutline outline;

    public EarlyProperties(ConfigurableEnvironment environment, ClassLoader loader) {
        this.environment = environment;
        this.outline = ConfigurationOutline.read(environment, loader);
    }

    public boolean isOn(String component) {
        return outline.catalog().named(component).filter(outline::isOn).isPresent();
    }

    /** Every context that properties describe so far. */
    public List<Setting> contexts() {
        List<String> keys = new ArrayList<>(List.of(PropertySchema.GLOBAL));
        outline.audit().contextNames().forEach(name -> keys.add(PropertySchema.CONTEXTS + "." + name));
        outline.catalog().all().forEach(component -> keys.add(component.key(PropertySchema.LOCAL)));
        return keys.stream().filter(outline.audit()::has).map(Setting::property).toList();
    }

    /** Nothing if a component's context is a bean, or is not described yet. */
    public Optional<Setting> contextOf(String component) {
        return outline.catalog().named(component).flatMap(outline::contextOf).map(Setting::property);
    }

    /** A context's hosts, which are needed before the rest of it. */
    public List<HostPattern> hosts(Setting context) {
        List<String> written = outline.binder().bind(context + ".hosts", Bindable.listOf(String.class));
        SSLContextParameters parameters = new SSLContextParameters();
        parameters.setContext(new EnvironmentResolver(environment));
        parameters.setHosts(written == null ? List.of() : written);
        return SettingsReader.hosts(parameters, context);
    }

    /** Also applies {@code ssl.native-crypto}, which must come before any context is loaded. */
    public ContextSettings settings(Setting context) {
        NativeCrypto nativeCrypto = outline.binder().bind("ssl.native-crypto", NativeCrypto.class);
        if (nativeCrypto != null) {
            nativeCrypto.apply();
        }
        GenericApplicationContext withoutBeans = new GenericApplicationContext();
        withoutBeans.setEnvironment(environment);
        withoutBeans.setClassLoader(outline.loader());
        SSLContextParameters parameters = new ParametersMapper(withoutBeans)
                .fill(new SSLContextParameters(), outline.inheritance().bind(context.path()), context);
        return SettingsReader.context(parameters, context, context.path().equals(PropertySchema.GLOBAL));
    }
}
