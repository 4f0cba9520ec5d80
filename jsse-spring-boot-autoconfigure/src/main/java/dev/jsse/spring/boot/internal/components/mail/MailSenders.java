package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.common.Mocks;
import dev.jsse.spring.boot.internal.components.common.ParentBeans;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.mail.MailSender;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** Secures each sender, Boot's or the application's, before anything can send with it. */
final class MailSenders implements SmartInstantiationAwareBeanPostProcessor, SmartInitializingSingleton {

    private final ConfigurableListableBeanFactory beans;
    private final TlsComponent tls;
    private final Map<String, SecuredSender> senders = new ConcurrentHashMap<>();
    private final Set<String> givenEarly = ConcurrentHashMap.newKeySet();

    MailSenders(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.tls = TlsComponent.of("mail", beans);
    }

    /** In a circular reference, others get the sender before it is complete. */
    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        if (bean instanceof JavaMailSenderImpl sender) {
            givenEarly.add(name);
            return watched(sender, name);
        }
        return bean;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof JavaMailSenderImpl sender) {
            remember(sender, name).secure();
        } else if (bean instanceof MailSender) {
            tls.warnNotReached("the application's own bean '" + name + "'");
        }
        return bean;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        // By its name, because another post-processor may have hidden it behind its interfaces.
        SecuredSender initialized = senders.get(name);
        if (initialized != null) {
            initialized.secure();
        }
        return bean instanceof JavaMailSenderImpl sender && !givenEarly.remove(name) ? watched(sender, name) : bean;
    }

    /** A conflict must stop start-up even if beans are lazy, or if another bean has changed a sender. */
    @Override
    public void afterSingletonsInstantiated() {
        ParentBeans.check("mail", beans, List.of(JavaMailSenderImpl.class));
        beans.getBeansOfType(MailSender.class).forEach((name, bean) -> {
            if (bean instanceof JavaMailSenderImpl sender && (senders.containsKey(name) || !Mocks.isMock(sender))) {
                // One that was registered ready-made, or that a post-processor needed, has passed none of ours.
                senders.computeIfAbsent(name, unused -> unwatched(sender, name)).secure();
            }
        });
    }

    private Object watched(JavaMailSenderImpl sender, String name) {
        SecuredSender seen = senders.get(name);
        // Through a proxy, our own calls would take the stubbing that a test means for the next one.
        if ((seen == null || !seen.isOf(sender)) && Mocks.isSpy(sender)) {
            warnOfLaterChanges(name);
            return sender;
        }
        if (sender instanceof Advised proxy
                && !proxy.isFrozen()
                && AopProxyUtils.getSingletonTarget(sender) instanceof JavaMailSenderImpl target) {
            proxy.addAdvice(remember(target, name));
            return sender;
        }
        if (!BeanProxies.canKeepClass(sender)) {
            senders.put(name, unwatched(sender, name));
            return sender;
        }
        return BeanProxies.around(sender, remember(sender, name));
    }

    private SecuredSender remember(JavaMailSenderImpl sender, String name) {
        SecuredSender secured = new SecuredSender(sender, name, tls);
        senders.put(name, secured);
        return secured;
    }

    private SecuredSender unwatched(JavaMailSenderImpl sender, String name) {
        warnOfLaterChanges(name);
        return new SecuredSender(sender, name, tls);
    }

    private void warnOfLaterChanges(String name) {
        tls.warnNotReached("properties or a Session that the sender '" + name + "' is given after start-up");
    }
}
