package dev.jsse.benchmarks;

import dev.jsse.spring.boot.undertow.UndertowListener;
import io.undertow.Undertow;
import io.undertow.server.HttpHandler;
import java.net.InetSocketAddress;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.support.GenericApplicationContext;

/** Boot 4 embeds no Undertow. So ours is the starter's listener, and the others are built by hand. */
final class Undertows {

    private static final HttpHandler GREETER =
            exchange -> exchange.getResponseSender().send(Application.GREETING);

    private Undertows() {}

    static int byHand(SSLContext context) {
        Undertow server = Undertow.builder()
                .addHttpsListener(0, "127.0.0.1", context)
                .setHandler(GREETER)
                .build();
        server.start();
        return ((InetSocketAddress) server.getListenerInfo().get(0).getAddress()).getPort();
    }

    static int byStarter(SpringApplication application, List<String> options) {
        options.addAll(List.of(
                "--ssl.component.undertow.port=0",
                "--ssl.component.undertow.address=127.0.0.1",
                "--server.http2.enabled=false"));
        application.setWebApplicationType(WebApplicationType.NONE);
        application.addInitializers(
                (GenericApplicationContext beans) -> beans.getBeanFactory().registerSingleton("greeter", GREETER));
        return application
                .run(options.toArray(new String[0]))
                .getBean(UndertowListener.class)
                .address()
                .getPort();
    }
}
