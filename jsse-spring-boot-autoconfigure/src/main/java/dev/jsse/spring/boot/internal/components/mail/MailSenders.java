package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.spring.boot.TlsComponent;
import java.util.Properties;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.mail.MailSender;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** Secures each sender, Boot's or the application's, before anything can send with it. */
final class MailSenders implements BeanPostProcessor, SmartInitializingSingleton {

    private final ConfigurableListableBeanFactory beans;
    private final TlsComponent tls;

    MailSenders(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.tls = TlsComponent.of("mail", beans);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof JavaMailSenderImpl sender) {
            secure(sender, name);
        } else if (bean instanceof MailSender) {
            tls.warnNotReached("the application's own bean '" + name + "'");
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
            sender.setJavaMailProperties(new SessionProperties(tls).sessionProperties(inUse));
        } else if (!new SessionProperties(tls).sessionProperties(inUse).equals(inUse)) {
            throw tls.error(
                    "The sender '" + name + "' has a ready-made Session, as from spring.mail.jndi-name, which"
                            + " this component can't change.",
                    "Use spring.mail.host, or make the Session from MailTls.sessionProperties.");
        }
    }
}
