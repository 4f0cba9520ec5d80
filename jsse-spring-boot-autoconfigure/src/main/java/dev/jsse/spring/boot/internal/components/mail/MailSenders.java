package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.spring.boot.internal.binding.Component;
import dev.jsse.spring.boot.internal.contexts.ApplicationBeans;
import java.util.Properties;
import java.util.function.Supplier;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.mail.MailSender;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** Secures each sender, Boot's or the application's, before anything can send with it. */
final class MailSenders implements BeanPostProcessor, SmartInitializingSingleton {

    private final ConfigurableListableBeanFactory beans;
    private final Supplier<SessionProperties> tls;

    MailSenders(ConfigurableListableBeanFactory beans, Supplier<SessionProperties> tls) {
        this.beans = beans;
        this.tls = tls;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof JavaMailSenderImpl sender) {
            secure(sender, name);
        } else if (bean instanceof MailSender) {
            ApplicationBeans.warn(Component.MAIL, name);
        }
        return bean;
    }

    /** A conflict must stop start-up even if beans are lazy. */
    @Override
    public void afterSingletonsInstantiated() {
        beans.getBeansOfType(MailSender.class);
    }

    @SuppressWarnings("ReferenceEquality") // A session that the sender made itself holds these very properties.
    private void secure(JavaMailSenderImpl sender, String name) {
        Properties inUse = sender.getSession().getProperties();
        if (inUse == sender.getJavaMailProperties()) {
            sender.setJavaMailProperties(tls.get().sessionProperties(inUse));
        } else if (!tls.get().sessionProperties(inUse).equals(inUse)) {
            throw Component.MAIL
                    .setting()
                    .error(
                            "The sender '" + name + "' has a ready-made Session, as from spring.mail.jndi-name, which"
                                    + " this component can't change.",
                            "Use spring.mail.host, or make the Session from MailTls.sessionProperties.");
        }
    }
}
