package dev.jsse.spring.boot.internal.components.mail;

import dev.jsse.TlsConfigurationException;
import dev.jsse.spring.boot.TlsComponent;
import jakarta.mail.Session;
import java.util.Properties;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** Keeps one sender secured, whatever the application sets on it later. */
final class SecuredSender implements MethodInterceptor {

    private final String name;
    private final TlsComponent tls;
    private final SessionProperties properties;
    private volatile JavaMailSenderImpl sender;
    private volatile boolean changesItself;

    SecuredSender(JavaMailSenderImpl sender, String name, TlsComponent tls) {
        this.sender = sender;
        this.name = name;
        this.tls = tls;
        this.properties = SessionProperties.ofSender(tls, () -> this.sender.getProtocol());
    }

    /** What is set is secured first, so that a send on another thread never meets it bare. */
    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        if (call.getThis() instanceof JavaMailSenderImpl target && !AopUtils.isAopProxy(target)) {
            // A refresh may give Spring's proxy a new target.
            sender = target;
        }
        String method = call.getMethod().getName();
        @Nullable Object[] arguments = call.getArguments();
        Object given = arguments.length == 1 ? arguments[0] : null;
        if (method.equals("setJavaMailProperties") && given instanceof Properties own) {
            arguments[0] = secured(own);
        } else if (method.equals("setSession") && given instanceof Session session) {
            requireSecured(session);
        } else if (method.equals("getSession") || !method.matches("[gs]et[A-Z].*|toString")) {
            if (changesItself) {
                throw selfChangeError();
            }
            // Anything else may send, and the properties are open to change in place.
            secure();
            checkProtocol();
        }
        Object result = call.proceed();
        // A subclass's calls of its own setters pass this by.
        if (method.equals("send") && !properties.made(sender.getSession())) {
            changesItself = true;
            throw selfChangeError();
        }
        return result;
    }

    @SuppressWarnings("ReferenceEquality") // A session that the sender made itself holds these very properties.
    synchronized void secure() {
        Session session = sender.getSession();
        Properties inUse = session.getProperties();
        if (inUse != sender.getJavaMailProperties()) {
            requireSecured(session);
        } else if (!properties.areIn(inUse)) {
            sender.setJavaMailProperties(secured(inUse));
        }
    }

    void checkProtocol() {
        String protocol = SessionProperties.transport(
                sender.getProtocol(), sender.getSession().getProperties());
        if (!protocol.matches("smtps?")) {
            throw refusal("uses the transport '" + protocol + "'", "Use smtp or smtps");
        }
    }

    private TlsConfigurationException selfChangeError() {
        return refusal("has sent a mail with a session that it gave itself", "Pass its properties through MailTls");
    }

    private TlsConfigurationException refusal(String problem, String fix) {
        return tls.error(
                "The sender '" + name + "' " + problem + ", which this component can't secure.",
                fix + ", or name the bean in " + tls + ".except.");
    }

    /** A copy, which still shows what the application adds to its own object afterwards. */
    private Properties secured(Properties own) {
        Properties copy = new Properties(own);
        copy.putAll(properties.sessionProperties(own));
        return copy;
    }

    private void requireSecured(Session session) {
        if (!properties.areIn(session.getProperties())) {
            throw tls.error(
                    "The sender '" + name + "' has a preconfigured Session, as from spring.mail.jndi-name, which"
                            + " this component can't change.",
                    "Use spring.mail.host, or make the Session from MailTls.sessionProperties.");
        }
    }
}
