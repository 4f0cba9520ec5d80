package dev.jsse.spring.boot;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import dev.jsse.TlsSide;
import dev.jsse.internal.Setting;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import dev.jsse.spring.boot.internal.contexts.ApplicationBeans;
import dev.jsse.spring.boot.internal.contexts.Conflicts;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * All that a component's configuration needs from the starter: its context, the wording of its errors, and a line in
 * the start-up summary. Making one loads nothing, so a bean post-processor may hold one.
 */
public final class TlsComponent {

    private final String name;
    private final Setting setting;
    private final ConfigurableListableBeanFactory beans;

    private TlsComponent(String name, ConfigurableListableBeanFactory beans) {
        this.name = name;
        this.setting = DeclaredComponent.settingOf(name);
        this.beans = beans;
    }

    /** The component of this name, for a configuration that {@link ConditionalOnTlsComponent} guards. */
    public static TlsComponent of(String name, ConfigurableListableBeanFactory beans) {
        return new TlsComponent(name, beans);
    }

    /** The rotating context that the user chose for this component. */
    public TlsContext context() {
        return registry().require(name);
    }

    /** The context's client side. */
    public TlsSide client() {
        return context().client();
    }

    /** The context's server side. It stops start-up if the context has no identity. */
    public TlsSide server() {
        return context().server();
    }

    /** For a server's bean that a client can do without: null, and so no bean, if the context has no identity. */
    public <T> @Nullable T ifServer(Function<TlsSide, T> bean) {
        return context().hasIdentity() ? bean.apply(registry().require(name).offeredServer()) : null;
    }

    /** The value of a key that the component declares for itself, with its placeholders resolved. */
    public Optional<String> value(String key) {
        return registry().valueOf(name, key);
    }

    /** An error that names this component. The problem and the fix are whole sentences, and quote no secret. */
    public TlsConfigurationException error(String problem, String fix) {
        return setting.error(problem, fix);
    }

    /** An error that names one of this component's own keys. The cause is printed, so it must quote no secret. */
    public TlsConfigurationException error(String key, String problem, String fix, @Nullable Throwable cause) {
        return (key.isEmpty() ? setting : setting.child(key)).error(problem, fix, cause);
    }

    /**
     * The error for a setting of the context that the library can't carry.
     *
     * @param key the setting within its context, as in {@code client-parameters.sni-host-names}
     * @param reason a sentence that says why not
     */
    public TlsConfigurationException unsupported(String key, String reason) {
        return Conflicts.unsupported(registry().require(name).settings().setting(), key, setting, reason);
    }

    /**
     * The error for a second source of TLS.
     *
     * @param other the application's property, customizer or bean, without its value
     * @param subject what both configure, as in "the embedded server"
     */
    public TlsConfigurationException conflict(String other, String subject) {
        return Conflicts.error(setting, other, subject);
    }

    /** Warns that the application's own TLS settings, as in "the bean 'x'", stand in place of this component's. */
    public void warnNotReached(String other) {
        Conflicts.warnNotReached(setting, other);
    }

    /**
     * Warns that this component replaces TLS settings that the application gave, as in "the option that trusts all".
     * Settings that may be stricter than the context are a {@link #conflict} instead.
     */
    public void warnReplaced(String other) {
        Conflicts.warnReplaced(setting, other);
    }

    /** Warns of each bean of these types that the application defines for itself. It creates none of them. */
    public void warnOfOwnBeans(List<Class<?>> types) {
        ApplicationBeans.ofTypes(beans, types).forEach(this::warnOfOwnBean);
    }

    /** Warns of the bean of this name, if the application defines it for itself. */
    public void warnOfOwnBean(String beanName) {
        if (ApplicationBeans.isOne(beans, beanName)) {
            warnNotReached("the application's own bean '" + beanName + "'");
        }
    }

    /** Adds a few words to the start-up summary and the endpoint, such as what was secured. */
    public void report(String detail) {
        registry().report(name, detail);
    }

    /** The prefix of the component's keys, as in {@code ssl.component.mail}. */
    @Override
    public String toString() {
        return setting.toString();
    }

    private ContextRegistry registry() {
        return beans.getBean(ContextRegistry.class);
    }
}
