package dev.jsse.spring.boot.internal.components.common;

import dev.jsse.spring.boot.TlsComponent;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.SmartLifecycle;

/**
 * Secures a library's beans as they are made. Just before anything starts it makes the lazy ones, so that a conflict
 * stops start-up, and lets the component look at all of them again.
 */
public abstract class SecuringProcessor implements BeanPostProcessor, SmartLifecycle {

    protected final ConfigurableListableBeanFactory beans;
    protected final TlsComponent tls;

    private final String component;
    private final Set<String> shown = ConcurrentHashMap.newKeySet();
    private volatile boolean running;

    protected SecuringProcessor(String component, ConfigurableListableBeanFactory beans) {
        this.component = component;
        this.beans = beans;
        this.tls = TlsComponent.of(component, beans);
    }

    /** Runs when the application has made and changed its beans, and no server or listener has started. */
    protected void review() {}

    /** The singletons of this type, by name. It makes those that are lazy. */
    protected final <T> Map<String, T> singletons(Class<T> type) {
        return beans.getBeansOfType(type, false, true);
    }

    /** Whether one of Boot's configurations defines this bean. */
    protected final boolean isFromBoot(String name) {
        if (!beans.containsBeanDefinition(name)) {
            return false;
        }
        // A definition that was compiled ahead of time may have only the method.
        BeanDefinition definition = beans.getMergedBeanDefinition(name);
        Method method = definition instanceof RootBeanDefinition root ? root.getResolvedFactoryMethod() : null;
        String source = method == null
                ? definition.getFactoryBeanName()
                : method.getDeclaringClass().getName();
        return source != null && source.startsWith("org.springframework.boot.");
    }

    /** For a library in which Boot's bean gets our settings before we learn its name. */
    protected final void refuseToExceptBoots(String name) {
        if (ExceptedBeans.includes(tls, name) && isFromBoot(name)) {
            throw tls.error(
                    ExceptedBeans.KEY,
                    "This names Boot's own bean '" + name + "', which the component always secures.",
                    "Take the name out, or turn the component off.",
                    null);
        }
    }

    /** Stops start-up for each type whose beans all come from a parent context in which the component is off. */
    protected final void checkParents(List<Class<?>> types) {
        ParentBeans.check(component, beans, types);
    }

    /** Notes that this post-processor was shown the bean. */
    protected final void shown(String name) {
        shown.add(name);
    }

    /** Makes the singletons of this type, and stops at one that was made early or registered ready-made. */
    protected final <T> Map<String, T> requireShown(Class<T> type) {
        Map<String, T> found = singletons(type);
        found.keySet().forEach(this::requireShown);
        return found;
    }

    /** The same for one bean that exists already. */
    protected final void requireShown(String name) {
        if (!wasShown(name)) {
            throw tls.error(
                    "It could not secure " + named(name) + ", which was made before it or outside the context.",
                    "Define that with a @Bean method, and inject it into no post-processor.");
        }
    }

    /** A test's mock counts as shown. */
    protected final boolean wasShown(String name) {
        return shown.contains(name) || Mocks.isMock(beans.getBean(name));
    }

    protected static String named(String bean) {
        return "the bean '" + bean + "'";
    }

    @Override
    public final void start() {
        review();
        running = true;
    }

    @Override
    public final void stop() {
        running = false;
    }

    @Override
    public final boolean isRunning() {
        return running;
    }

    @Override
    public final int getPhase() {
        return Integer.MIN_VALUE;
    }
}
