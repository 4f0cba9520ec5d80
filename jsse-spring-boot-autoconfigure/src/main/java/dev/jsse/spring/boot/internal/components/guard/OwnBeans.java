package dev.jsse.spring.boot.internal.components.guard;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.internal.boot.ApplicationBeans;
import java.util.List;
import java.util.function.BiPredicate;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/**
 * Refuses the application's own beans of types that a component can't change, unless they carry a context of ours.
 *
 * @param accepted whether such a bean may stay
 */
public record OwnBeans(
        ConfigurableListableBeanFactory beans,
        List<Class<?>> types,
        BiPredicate<Object, String> accepted,
        String advice)
        implements TlsClientAdapter {

    /** The guard for such beans. The predicate gets each bean with its name. */
    public static BeanPostProcessor guard(
            Exemptions exemptions, List<Class<?>> types, BiPredicate<Object, String> accepted, String advice) {
        return exemptions.tls().guard(new OwnBeans(exemptions.beans(), types, accepted, advice));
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
