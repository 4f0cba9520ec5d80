package dev.jsse.spring.boot.internal.server;

import dev.jsse.spring.boot.internal.boot.ServerKind;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.WebServerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.Environment;

/** Checks what the properties alone say of the embedded servers, for a run that makes no server. */
public final class ServerPropertiesCheck {

    private ServerPropertiesCheck() {}

    /** Throws what start-up would. It creates no factory: the server is told by its bean's declared type. */
    public static void check(ApplicationContext beans, Environment environment, ContextRegistry contexts) {
        for (String name : beans.getBeanNamesForType(WebServerFactory.class, true, false)) {
            ServerKind kind = ServerKind.of(beans.getType(name, false));
            Ssl main = ServerPort.MAIN.properties(environment);
            if (ServerPort.MAIN.choose(kind, main, contexts, environment).isEmpty()) {
                new UnsecuredServerCheck(beans, contexts, false).check(kind, main);
                new RedirectPort(beans, contexts).checkUnsecuredServer();
            }
            if (environment.containsProperty("management.server.port")) {
                Ssl own = ServerPort.MANAGEMENT.properties(environment);
                ServerPort.MANAGEMENT.choose(kind, own != null ? own : main, contexts, environment);
            }
        }
    }
}
