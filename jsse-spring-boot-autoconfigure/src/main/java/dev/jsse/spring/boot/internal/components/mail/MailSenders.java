package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.spring.boot.TlsClientAdapter;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.components.reflect.BeanProxies;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.mail.MailSender;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** Secures each sender, Boot's or the application's, and follows what the application sets on it later. */
record MailSenders(TlsComponent tls, ConfigurableListableBeanFactory beans) implements TlsClientAdapter {

    @Override
    public List<Class<?>> types() {
        return List.of(MailSender.class);
    }

    @Override
    public void secure(Object client, ClientBean bean) {
        if (client instanceof JavaMailSenderImpl sender) {
            SecuredSender secured = new SecuredSender(sender, bean.name(), tls);
            secured.secure();
            if (!bean.isPostProcessed()) {
                secured.checkProtocol();
                warnOfLaterChanges(bean);
            }
        }
    }

    /** Another kind of sender passes only if it takes a sender that is a bean, which is guarded under its own name. */
    @Override
    public boolean isSecured(Object client, ClientBean bean) {
        if (client instanceof JavaMailSenderImpl sender) {
            return SessionProperties.ofSender(tls, sender::getProtocol).made(sender.getSession());
        }
        return Stream.of(beans.getDependenciesForBean(bean.name()))
                .anyMatch(name -> beans.containsBean(name) && beans.isTypeMatch(name, MailSender.class));
    }

    @Override
    public String advice() {
        return "Use a JavaMailSenderImpl, or inject one into this bean.";
    }

    @Override
    public Object decorate(Object exposed, ClientBean bean) {
        if (!(bean.instance() instanceof JavaMailSenderImpl sender)) {

            return exposed;
        }
        SecuredSender interceptor = new SecuredSender(sender, bean.name(), tls);
        interceptor.checkProtocol();
        return BeanProxies.intercept(exposed, BeanProxies.declaredType(beans, bean), interceptor)
                .orElseGet(() -> {
                    warnOfLaterChanges(bean);
                    return exposed;
                });
    }

    @Override
    public boolean canSecureLate() {
        return true;
    }

    private void warnOfLaterChanges(ClientBean bean) {
        tls.warnNotReached("properties or a Session that the sender '" + bean.name() + "' is given after start-up");
    }
}
