package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Refuses the application's own beans of types that a component can't change, unless they carry a context of ours. */
public record OwnBeans(
        ConfigurableListableBeanFactory beans,
        List<Class<?>> types,
        BiPredicate<Object, String> accepted,
        String advice)
        implements TlsClientAdapter {

    public static final String USE_OURS = "Remove the bean, and inject the component's.";

    /** The guard for beans that stand in for those of these types that the component offers. */
    public static BeanPostProcessor guard(String component, ConfigurableListableBeanFactory beans, Class<?>... types) {
        return guard(component, beans, USE_OURS, Exemptions.of(component, beans)::carriesContext, types);
    }

    /** As above, where it takes more than a context for such a bean to be accepted. */
    public static BeanPostProcessor guard(
            String component,
            ConfigurableListableBeanFactory beans,
            String advice,
            Predicate<Object> accepted,
            Class<?>... types) {
        return TlsComponent.of(component, beans)
                .guard(new OwnBeans(beans, List.of(types), (bean, name) -> accepted.test(bean), advice));
    }

    /** The guard for a bean that the component offers by name, because its type has other uses. */
    public static BeanPostProcessor guardNamed(
            String component, ConfigurableListableBeanFactory beans, String offered, Class<?> type) {
        Exemptions exemptions = Exemptions.of(component, beans);
        return exemptions
                .tls()
                .guard(new OwnBeans(
                        beans,
                        List.of(type),
                        (bean, name) -> !name.equals(offered) || exemptions.carriesContext(bean),
                        USE_OURS));
    }

    /** Making one may connect. */
    @Override
    public List<Class<?>> eagerTypes() {
        return List.of();
    }

    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        return !ApplicationBeans.isUserDefined(beans, bean.name()) || accepted.test(client, bean.name());
    }
}
