package dev.jsse.spring.boot.internal.jvm;

import dev.jsse.spring.boot.ConditionalOnTlsComponent;
import dev.jsse.spring.boot.TlsAutoConfiguration;
import dev.jsse.spring.boot.TlsComponent;
import dev.jsse.spring.boot.internal.boot.JvmWideBeansFirst;
import dev.jsse.spring.boot.internal.boot.WarningLog;
import dev.jsse.spring.boot.internal.components.jsse.HttpsSystemProperties;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.internal.contexts.HostRoutes;
import io.netty.handler.ssl.OpenSsl;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.util.ClassUtils;

/** Gives every client that starts TLS with the JVM's defaults the context of its destination. */
@AutoConfiguration(after = TlsAutoConfiguration.class)
@ConditionalOnTlsComponent(HostRoutes.COMPONENT)
@Import(JvmWideBeansFirst.class)
final class AllClientsTlsAutoConfiguration {

    private final TlsComponent tls;

    AllClientsTlsAutoConfiguration(ConfigurableListableBeanFactory beans, ContextRegistry contexts) {
        this.tls = TlsComponent.of(HostRoutes.COMPONENT, beans);
        HttpsSystemProperties.check(tls);
        JvmDefaultComponent.warnOfJvmKey(tls);
        tls.report("on for the whole JVM, for "
                + (contexts.require(HostRoutes.COMPONENT).settings().hosts().isEmpty()
                        ? "every destination that no context lists in hosts"
                        : "the destinations in hosts; the others keep the JVM's defaults"));
        tls.report(
                "does not configure clients with trust of their own, a named provider, a native engine or no host name,"
                        + " and turns TLS on for none");
        // Vert.x, for one, brings tcnative's classes without the native library.
        if (ClassUtils.isPresent("io.netty.internal.tcnative.SSL", beans.getBeanClassLoader())
                && ClassUtils.isPresent("io.netty.handler.ssl.OpenSsl", beans.getBeanClassLoader())
                && OpenSsl.isAvailable()) {
            tls.report("tcnative is on the class path, and Netty clients that choose it are not configured;"
                    + " -Dio.netty.handler.ssl.noOpenSsl=true keeps them on the JDK");
        }
        if (contexts.uses().containsKey("jvm-default")) {
            WarningLog.warn(
                    getClass(),
                    "ssl.component.jvm-default keeps the JVM's default context, so HttpsURLConnection and the"
                            + " JDK's HttpClient use its context for every host. Turn it off to leave them to "
                            + tls
                            + ".");
        }
    }

    @Bean
    AllClientsComponent jsseAllClients(ConfigurableListableBeanFactory beans, ContextRegistry contexts) {
        return new AllClientsComponent(tls, contexts, beans);
    }
}
