package dev.jsse.spring.boot.internal.components.common;

import dev.jsse.spring.boot.TlsComponent;
import java.util.Map;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.SmartLifecycle;

/**
 * Secures a library's beans as they are made. Just before anything starts it makes the lazy ones, so that a conflict
 * stops start-up, and lets the component look at all of them again.
 */
public abstract class SecuringProcessor implements BeanPostProcessor, SmartLifecycle {

    protected final ConfigurableListableBeanFactory beans;
    protected final TlsComponent tls;

    private volatile boolean running;

    protected SecuringProcessor(String component, ConfigurableListableBeanFactory beans) {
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
    protected final boolean isBoots(String name) {
        String source = beans.containsBeanDefinition(name)
                ? beans.getBeanDefinition(name).getFactoryBeanName()
                : null;
        return source != null && source.startsWith("org.springframework.boot.");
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
