package dev.jsse.spring.boot.internal.contexts;

import dev.jsse.SSLContextParameters;
import dev.jsse.internal.Setting;
import dev.jsse.internal.context.DefaultTlsContext;
import dev.jsse.internal.jvm.ClientRoutes;
import java.util.List;
import org.springframework.beans.factory.ListableBeanFactory;

/** Turns the {@code hosts} of an application's contexts into the routes of {@code all-clients}. */
public final class HostRoutes {

    public static final String COMPONENT = "all-clients";

    private HostRoutes() {}

    /** For an application that has the component on. */
    public static ClientRoutes of(ContextRegistry contexts) {
        DefaultTlsContext main = contexts.require(COMPONENT);
        return ClientRoutes.of(
                main,
                withHosts(contexts).stream()
                        .filter(other -> !other.equals(main))
                        .toList());
    }

    /** Refuses hosts that nothing would act on. */
    static void checkComponentIsOn(ContextRegistry contexts) {
        if (contexts.uses().containsKey(COMPONENT)) {
            return;
        }
        for (DefaultTlsContext context : withHosts(contexts)) {
            throw context.settings()
                    .setting()
                    .child("hosts")
                    .error(
                            "Only all-clients chooses a context by its hosts, and it is off. Every other component"
                                    + " uses its context for any host.",
                            "Turn on ssl.component.all-clients.use-global-ssl-context-parameters, or remove the"
                                    + " hosts.");
        }
    }

    /** Refuses the hosts of a bean that is no context of the application's, since no component refers to it. */
    public static void checkBeans(ContextRegistry contexts, ListableBeanFactory beans) {
        List<String> known = withHosts(contexts).stream()
                .map(context -> context.settings().setting().path())
                .toList();
        beans.getBeansOfType(SSLContextParameters.class, false, false).forEach((name, bean) -> {
            if (!(bean instanceof GlobalParameters) && !bean.getHosts().isEmpty() && !known.contains(name)) {
                throw new Setting(name, false)
                        .child("hosts")
                        .error(
                                "No component refers to this bean, so all-clients does not know its hosts.",
                                "Describe the context under ssl.contexts, or name the bean in"
                                        + " ssl.component.all-clients.ssl-context-parameters-ref.");
            }
        });
    }

    private static List<DefaultTlsContext> withHosts(ContextRegistry contexts) {
        return contexts.all().values().stream()
                .filter(context -> !context.settings().hosts().isEmpty())
                .distinct()
                .toList();
    }
}
