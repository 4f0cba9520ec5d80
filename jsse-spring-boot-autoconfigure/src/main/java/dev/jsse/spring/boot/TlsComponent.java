package dev.jsse.spring.boot;

import dev.jsse.TlsConfigurationException;
import dev.jsse.TlsContext;
import dev.jsse.TlsSide;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.spring.boot.internal.binding.DeclaredComponent;
import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import dev.jsse.spring.boot.internal.components.guard.ClientGuard;
import dev.jsse.spring.boot.internal.contexts.Conflicts;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Connects one library to the TLS context that the user chose for it. A component is a name under
 * {@code ssl.component}, declared in a jar's {@code META-INF/jsse/components.properties}, with an auto-configuration
 * that hands the context to the library. This class gives that configuration the context, errors that name the right
 * property, and a line in the start-up summary.
 *
 * <pre>
 * &#64;AutoConfiguration
 * &#64;ConditionalOnTlsComponent("mqtt")
 * class MqttTlsAutoConfiguration {
 *
 *     &#64;Bean
 *     MqttConnectOptions mqttConnectOptions(ConfigurableListableBeanFactory beans) {
 *         TlsComponent tls = TlsComponent.of("mqtt", beans);
 *         MqttConnectOptions options = new MqttConnectOptions();
 *         options.setSocketFactory(tls.client().sslContext().getSocketFactory());
 *         tls.report("secures the connect options");
 *         return options;
 *     }
 * }
 * </pre>
 *
 * <h2>Risks</h2>
 *
 * <p>A user who turns a component on believes that its library is secured, so a component must fail closed. Throw
 * {@link #conflict} where the application configures the library's TLS too, and {@link #unsupported} where the library
 * can't enforce a setting. Call {@link #warnNotReached} for a client that the component can't reach. Hand over the
 * side's {@code SSLContext}, because its managers {@linkplain TlsSide carry only some of the settings}.
 *
 * <h2>Threads</h2>
 *
 * <p>An instance is immutable, and safe to use from several threads. Making one loads nothing, so a bean post-processor
 * may hold one. The first call that needs the context loads it, which reads its files and may create the beans that
 * describe it.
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

    /**
     * The component of this name, for a configuration that {@link ConditionalOnTlsComponent} guards.
     *
     * @param name the name that {@code components.properties} declares
     * @param beans the bean factory of the application context that the configuration is in
     */
    public static TlsComponent of(String name, ConfigurableListableBeanFactory beans) {
        return new TlsComponent(name, beans);
    }

    /**
     * The rotating context that the user chose for this component.
     *
     * @throws TlsConfigurationException if the component is off, or its context can't be loaded
     */
    public TlsContext context() {
        return registry().require(name);
    }

    /**
     * The context's client side.
     *
     * @throws TlsConfigurationException if the context can't be loaded
     */
    public TlsSide client() {
        return context().client();
    }

    /**
     * The context's server side.
     *
     * @throws TlsConfigurationException if the context can't be loaded, or has no identity
     */
    public TlsSide server() {
        return context().server();
    }

    /**
     * Makes a server's bean that an application with only clients can do without.
     *
     * @param bean makes the bean from the server side
     * @return the bean, or null if the context has no identity
     */
    public <T> @Nullable T ifServer(Function<TlsSide, T> bean) {
        return context().hasIdentity() ? bean.apply(registry().require(name).offeredServer()) : null;
    }

    /**
     * The value of a key that the component declares for itself, with its placeholders resolved.
     *
     * @param key the key below the component's prefix, as in {@code port}
     * @return the value, or empty if it is not set
     * @throws TlsConfigurationException if a placeholder has no value
     */
    public Optional<String> value(String key) {
        return registry().valueOf(name, key);
    }

    /** An error that names this component. The problem and the fix are whole sentences, and quote no secret. */
    public TlsConfigurationException error(String problem, String fix) {
        return setting.error(problem, fix);
    }

    /**
     * An error that names one of this component's own keys.
     *
     * @param key the key below the component's prefix, or empty for the component itself
     * @param problem what is wrong, in whole sentences
     * @param fix what to do about it, in whole sentences
     * @param cause is printed, so it must quote no secret
     */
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
        return registry()
                .require(name)
                .settings()
                .setting()
                .child(key)
                .error(
                        setting + " can't honour this. " + reason,
                        "Remove it, or give that component a context of its own without it.");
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

    /**
     * Warns that a client or server keeps the application's own TLS settings in place of this component's.
     *
     * @param other what is not secured, as in "the bean 'x'"
     */
    public void warnNotReached(String other) {
        Conflicts.warnNotReached(setting, other);
    }

    /**
     * Warns that this component replaces TLS settings that the application gave. Settings that may be stricter than the
     * context are a {@link #conflict} instead.
     *
     * @param other what is replaced, as in "the option that trusts all"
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
        if (ApplicationBeans.isUserDefined(beans, beanName) && !exceptedBeans().contains(beanName)) {
            warnNotReached("the application's own bean '" + beanName + "'");
        }
    }

    /** Adds a few words to the start-up summary and the endpoint, such as what was secured. */
    public void report(String detail) {
        registry().report(name, detail);
    }

    /**
     * Makes the guard that applies an adapter to the application's beans. The component must declare the key
     * {@code except}, which the guard's errors offer as the way out.
     *
     * @return the post-processor, for a {@code static @Bean} method to return
     */
    public BeanPostProcessor guard(TlsClientAdapter adapter) {
        return new ClientGuard(this, adapter, beans);
    }

    /** The names in the key {@code except}: beans to which the application gives TLS itself. */
    public List<String> exceptedBeans() {
        return Text.items(value("except").orElse(""));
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
