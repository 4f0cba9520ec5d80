package dev.jsse.rpc;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import dev.jsse.TlsSide;
import dev.jsse.kit.App;
import dev.jsse.kit.ClientTest;
import dev.jsse.spring.boot.TlsContexts;
import dev.jsse.testing.TestFiles;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.test.context.runner.AbstractApplicationContextRunner;
import org.springframework.util.ClassUtils;

/** What the tests share beyond the kit. */
final class Contexts {

    private Contexts() {}

    /** Adds the context "partner", which presents bob and trusts the foreign CA. */
    static void partner(ClientTest test) {
        Path key = TestFiles.write(test.folder.resolve("bob.pem"), ClientTest.BOB.chainPem() + ClientTest.BOB.keyPem());
        Path ca = TestFiles.writeTrust(test.folder.resolve("foreign.pem"), ClientTest.FOREIGN_CA);
        test.properties.put("ssl.contexts.partner.key-managers.key-store.resource", key.toString());
        test.properties.put("ssl.contexts.partner.trust-managers.key-store.resource", ca.toString());
    }

    static TlsSide partnerOf(App app) {
        return app.getBean(TlsContexts.class).named("partner").orElseThrow().client();
    }

    /** A web application with all of our auto-configurations, and those of Boot's that match. */
    static <R extends AbstractApplicationContextRunner<R, ?, ?>> R configured(
            R runner, String bootParts, Map<String, Object> properties) {
        return runner.withConfiguration(AutoConfigurations.of(
                        ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                                .filter(name ->
                                        name.matches("dev\\.jsse\\..*|.*\\.(Ssl|" + bootParts + ")AutoConfiguration"))
                                .filter(name -> ClassUtils.isPresent(name, null))
                                .map(name -> ClassUtils.resolveClassName(name, null))
                                .toArray(Class<?>[]::new)))
                .withPropertyValues(
                        properties.entrySet().stream().map(Object::toString).toArray(String[]::new));
    }

    /** What the starter warns of meanwhile. */
    static String warningsOf(Runnable work) {
        Logger logger = (Logger) LoggerFactory.getLogger("dev.jsse.spring");
        ListAppender<ILoggingEvent> events = new ListAppender<>();
        events.start();
        logger.addAppender(events);
        try {
            work.run();
        } finally {
            logger.detachAppender(events);
        }
        return events.list.stream()
                .filter(event -> event.getLevel() == ch.qos.logback.classic.Level.WARN)
                .map(ILoggingEvent::getFormattedMessage)
                .collect(Collectors.joining("\n"));
    }
}
