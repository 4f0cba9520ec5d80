package dev.jsse.spring.boot.internal.server;

import dev.jsse.spring.boot.internal.boot.BootVersions;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;

/** Checks the server of a child context that has none of our beans, since post-processors are not inherited. */
final class ChildServers implements ApplicationListener<ContextRefreshedEvent> {

    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        ApplicationContext child = event.getApplicationContext();
        if (BootVersions.has(child, "getWebServer")
                && BootVersions.get(child, "getWebServer") != null
                && child.getBeanNamesForType(ServerPostProcessor.class, false, false).length == 0) {
            boolean management = "management".equals(BootVersions.get(child, "getServerNamespace"));
            new ServerPostProcessor(management ? ServerPort.MANAGEMENT : ServerPort.MAIN, child).start();
        }
    }
}
