package dev.jsse.spring.boot.internal.binding;

import dev.jsse.NativeCrypto;
import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.settings.HostPattern;
import dev.jsse.internal.settings.SettingsReader;
import dev.jsse.spring.boot.internal.properties.ContextProperties;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;

/**
 * The {@code ssl.*} properties before there are beans, while imports may still be missing. Each context is bound by
 * itself, so one that waits for an imported password does not hold up the others.
 */
public final class EarlyProperties {

    /** A context's hosts, which are needed before the rest of it. */
    record Hosts(@Nullable List<String> hosts) {}

    private final ConfigurableEnvironment environment;
    private final ClassLoader loader;
    private final ConfigurationOutline outline;

    public EarlyProperties(ConfigurableEnvironment environment, ClassLoader loader) {
        this.environment = environment;
        this.loader = loader;
        this.outline = PropertiesBinder.outline(environment, loader);
    }

    public boolean isOn(String component) {
        return outline.catalog().named(component).filter(outline::isOn).isPresent();
    }

    /** Every context that properties describe so far. */
    public List<Setting> contexts() {
        List<String> keys = new ArrayList<>(List.of(PropertySchema.GLOBAL));
        outline.audit().contextNames().forEach(name -> keys.add(PropertySchema.CONTEXTS + "." + name));
        outline.catalog().all().forEach(component -> keys.add(component.key(PropertySchema.LOCAL)));
        return keys.stream().map(Setting::property).filter(outline::has).toList();
    }

    /** Nothing if a component's context is a bean, or is not described yet. */
    public Optional<Setting> contextOf(String name) {
        DeclaredComponent component = outline.catalog().named(name).orElseThrow();
        String local = component.key(PropertySchema.LOCAL);
        String reference = outline.binder().bind(component.key(PropertySchema.REFERENCE), String.class);
        String key = outline.audit().has(local)
                ? local
                : reference == null
                        ? PropertySchema.GLOBAL
                        : referenced(mapper().beanName(reference, component.setting()));
        return contexts().stream()
                .filter(context ->
                        PropertyNameParser.normalize(context.path()).equals(PropertyNameParser.normalize(key)))
                .findFirst();
    }

    private static String referenced(String name) {
        return name.equalsIgnoreCase("global") || name.equals(GlobalBeanName.DEFAULT)
                ? PropertySchema.GLOBAL
                : PropertySchema.CONTEXTS + "." + name;
    }

    public List<HostPattern> hosts(Setting context) {
        List<String> written =
                outline.binder().bindOrCreate(context.path(), Hosts.class).hosts();
        SSLContextParameters parameters = new SSLContextParameters();
        parameters.setContext(new EnvironmentResolver(environment));
        parameters.setHosts(written == null ? List.of() : written);
        return SettingsReader.hosts(parameters, context);
    }

    /** Also applies {@code ssl.native-crypto}, which must come before any context is loaded. */
    public SSLContextParameters parameters(Setting context) {
        NativeCrypto nativeCrypto = outline.binder().bind("ssl.native-crypto", NativeCrypto.class);
        if (nativeCrypto != null) {
            nativeCrypto.apply();
        }
        ContextProperties properties = outline.inheritance().bind(context.path());
        return mapper().fill(new SSLContextParameters(), properties, context);
    }

    public static boolean isGlobal(Setting context) {
        return context.path().equals(PropertySchema.GLOBAL);
    }

    private ParametersMapper mapper() {
        GenericApplicationContext withoutBeans = new GenericApplicationContext();
        withoutBeans.setEnvironment(environment);
        withoutBeans.setClassLoader(loader);
        return new ParametersMapper(withoutBeans);
    }
}
