package dev.jsse.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.kit.Row;
import dev.jsse.spring.boot.mail.MailTls;
import jakarta.mail.Session;
import java.net.URI;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.mail.SimpleMailMessage;
import org.springframework.mail.javamail.JavaMailSender;
import org.springframework.mail.javamail.JavaMailSenderImpl;

/** A sender stays secured, whatever the application does with it after it is made. */
@ExtendWith(OutputCaptureExtension.class)
class MailChangesTest extends ClientTest {

    private static final String TIMEOUT = "mail.smtp.timeout";

    static class SelfTuning extends JavaMailSenderImpl implements InitializingBean {

        @Override
        public void afterPropertiesSet() {
            setJavaMailProperties(timeouts());
        }
    }

    static class InACycle extends JavaMailSenderImpl {

        @Autowired
        User user;
    }

    static class User {

        @Autowired
        JavaMailSenderImpl sender;
    }

    static class TunesAsItSends extends JavaMailSenderImpl {

        @Override
        public void send(SimpleMailMessage... messages) {
            setJavaMailProperties(timeouts());
            super.send(messages);
        }
    }

    static final class Final extends SelfTuning {}

    static class DeclaresFinal {

        @Bean
        JavaMailSender sender() {
            return new Final();
        }
    }

    static Stream<Named<Consumer<JavaMailSenderImpl>>> changes() {
        return Stream.of(
                Named.of("other properties", sender -> sender.setJavaMailProperties(timeouts())),
                Named.of("properties that are filled afterwards", sender -> {
                    Properties own = new Properties();
                    sender.setJavaMailProperties(own);
                    own.putAll(timeouts());
                }),
                Named.of("properties replaced in place", sender -> {
                    Properties inUse = sender.getJavaMailProperties();
                    inUse.clear();
                    inUse.putAll(timeouts());
                }));
    }

    @BeforeEach
    void haveBootsSender() {
        properties.put("spring.mail.host", "localhost");
    }

    @ParameterizedTest
    @MethodSource("changes")
    void aChangeKeepsBothTheContextAndTheApplicationsProperties(Consumer<JavaMailSenderImpl> change) throws Exception {
        App app = start("mail", MailRows.PARTS, own -> {});
        change.accept(sender(app));
        assertSecured(app);
        assertThat(sender(app).getSession().getProperty(TIMEOUT)).isEqualTo("20000");

        properties.put("ssl.component.mail.use-global-ssl-context-parameters", false);
        App control = start("mail", MailRows.PARTS, own -> {});
        change.accept(sender(control));
        MailRows.send(control).call(plain());
    }

    @Test
    void aChangeOfProtocolKeepsTheContext(CapturedOutput log) throws Exception {
        properties.put("spring.mail.protocol", "smtps");
        properties.put("spring.mail.ssl.enabled", true);
        // This transport would begin in plain text.
        properties.put("spring.mail.properties.mail.smtps.class", "org.eclipse.angus.mail.smtp.SMTPTransport");
        App app = start("mail", MailRows.PARTS, own -> {});
        assertThat(visit(MailRows.send(app), front(WireProtocols.SMTPS, SERVER)).client())
                .isEqualTo("alice");
        sender(app).setProtocol("smtp");
        assertSecured(app);
        assertThat(log).doesNotContain("does not configure");

        sender(app).setProtocol("pigeon");
        assertStops(() -> MailRows.send(app).call(plain()), "mail", "the transport 'pigeon'");
    }

    @Test
    void aSessionMustComeFromMailTls() throws Exception {
        App app = start("mail", MailRows.PARTS, own -> {});
        assertStops(() -> sender(app).setSession(Session.getInstance(timeouts())), "mail", "preconfigured Session");
        Session session = Session.getInstance(app.getBean(MailTls.class).sessionProperties(timeouts()));
        sender(app).setSession(session);
        assertSecured(app);

        session.getProperties().remove("mail.smtp.starttls.required");
        assertStops(() -> MailRows.send(app).call(plain()), "mail", "preconfigured Session");
    }

    @Test
    void aConflictingPropertyStopsStartUpOrTheSend() {
        Consumer<App> trustAll = app -> sender(app).getJavaMailProperties().put("mail.smtp.ssl.trust", "*");
        assertStops(
                () -> start(
                        "mail",
                        MailRows.PARTS,
                        app -> app.registerBean(InitializingBean.class, () -> () -> trustAll.accept(app))),
                "mail",
                "mail.smtp.ssl.trust");

        App running = start("mail", MailRows.PARTS, own -> {});
        trustAll.accept(running);
        assertStops(() -> MailRows.send(running).call(plain()), "mail", "mail.smtp.ssl.trust");
    }

    @Test
    void theApplicationsOwnSendersAreSecured(CapturedOutput log) throws Exception {
        assertSecured(start("mail", App.NO_PARTS, app -> app.registerBean(SelfTuning.class)));
        App cycle = start("mail", App.NO_PARTS, app -> app.register(InACycle.class, User.class));
        cycle.getBean(User.class).sender.setJavaMailProperties(timeouts());
        assertSecured(cycle);
        App declared = start("mail", App.NO_PARTS, app -> app.register(DeclaresFinal.class));
        sender(declared).setJavaMailProperties(timeouts());
        assertSecured(declared);
        assertThat(log).doesNotContain("does not configure");

        assertSecured(start("mail", App.NO_PARTS, app -> app.registerBean("sealed", Final.class)));
        assertThat(log).containsOnlyOnce("the sender 'sealed' is given after start-up");
        assertSecured(start(
                "mail",
                App.NO_PARTS,
                app -> app.getBeanFactory().registerSingleton("ready", new JavaMailSenderImpl())));
        assertThat(log).containsOnlyOnce("the sender 'ready' is given after start-up");
    }

    @Test
    void aSenderThatChangesItselfAsItSendsIsStopped() {
        App app = start("mail", App.NO_PARTS, own -> own.registerBean(TunesAsItSends.class));
        assertStops(() -> MailRows.send(app).call(plain()), "mail", "a session that it gave itself");
        assertStops(() -> sender(app).testConnection(), "mail", "a session that it gave itself");
    }

    @Test
    void aSenderBehindAnotherProxyIsSecured() throws Exception {
        App byClass = start("mail", App.NO_PARTS, proxied(new SelfTuning(), true));
        sender(byClass).setJavaMailProperties(timeouts());
        assertSecured(byClass);

        SelfTuning hidden = new SelfTuning();
        start("mail", App.NO_PARTS, proxied(hidden, false));
        hidden.setHost("localhost");
        hidden.setPort(plain().getPort());
        assertThatThrownBy(hidden::testConnection).hasMessageContaining("STARTTLS is required");
    }

    @Test
    void aParentsSenderStopsStartUpUnlessTheParentSecuresIt() throws Exception {
        App plain = closing(new App(Map.of("spring.mail.host", "localhost"))).autoConfigure(MailRows.PARTS);
        plain.refresh();
        assertStops(() -> start("mail", MailRows.PARTS, child -> child.setParent(plain)), "mail", "parent context");

        App secured = start("mail", MailRows.PARTS, own -> {});
        assertSecured(start("mail", MailRows.PARTS, child -> child.setParent(secured)));
    }

    @Test
    void aSessionBeanWithoutTheContextStopsStartUp() {
        assertStops(
                () -> start(
                        "mail",
                        App.NO_PARTS,
                        app -> app.registerBean("bare", Session.class, () -> Session.getInstance(timeouts()))),
                "mail",
                "'bare'");
        start(
                "mail",
                App.NO_PARTS,
                app -> app.registerBean(
                        "secured",
                        Session.class,
                        () -> Session.getInstance(app.getBean(MailTls.class).sessionProperties(timeouts()))));
    }

    private void assertSecured(App app) throws Exception {
        Row.Caller client = MailRows.send(app);
        assertThatThrownBy(() -> client.call(plain())).hasMessageContaining("STARTTLS is required");
        assertThat(visit(client, front(WireProtocols.SMTP, SERVER)).client()).isEqualTo("alice");
        assertRefuses(client, front(WireProtocols.SMTP, FOREIGN_SERVER));
    }

    private static Consumer<App> proxied(JavaMailSenderImpl sender, boolean byClass) {
        BeanNameAutoProxyCreator proxies = new BeanNameAutoProxyCreator();
        proxies.setBeanNames("mine");
        proxies.setProxyTargetClass(byClass);
        return app -> {
            app.registerBean(BeanNameAutoProxyCreator.class, () -> proxies);
            app.registerBean("mine", JavaMailSenderImpl.class, () -> sender);
        };
    }

    private static JavaMailSenderImpl sender(App app) {
        return app.getBean(JavaMailSenderImpl.class);
    }

    private static URI plain() {
        return at(WireProtocols.SMTPS.backendPort());
    }

    private static Properties timeouts() {
        Properties own = new Properties();
        own.put(TIMEOUT, "20000");
        return own;
    }
}
