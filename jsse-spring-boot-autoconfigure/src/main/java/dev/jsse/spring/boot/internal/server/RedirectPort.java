package dev.jsse.spring.boot.internal.server;

import dev.jsse.TlsContext;
import dev.jsse.TlsSide;
import dev.jsse.internal.LoggedWarnings;
import dev.jsse.internal.PlainHttpServer;
import dev.jsse.internal.Setting;
import dev.jsse.internal.Text;
import dev.jsse.internal.context.DefaultTlsSide;
import dev.jsse.spring.boot.internal.binding.PropertiesBinder;
import dev.jsse.spring.boot.internal.boot.BootVersions;
import dev.jsse.spring.boot.internal.contexts.AcmeLifecycle;
import dev.jsse.spring.boot.internal.contexts.ContextRegistry;
import dev.jsse.spring.boot.undertow.UndertowListener;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.function.IntSupplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.env.Environment;

/** Opens {@code jsse.redirect-port} beside the embedded server, or else beside the Undertow listener. */
public final class RedirectPort implements SmartLifecycle {

    private static final Log LOG = LogFactory.getLog(RedirectPort.class);
    private static final Setting PORT = Setting.property("jsse.redirect-port");
    private static final Setting TO_PORT = Setting.property("jsse.redirect-to-port");
    private static final int OFF = -1;
    private static final int HIGHEST_PORT = 65_535;

    private final ApplicationContext application;
    private final ContextRegistry contexts;
    private final int port;
    private final @Nullable Integer toPort;
    private volatile PlainHttpServer.@Nullable Registration open;

    /** Validates the two properties, and opens nothing. */
    public RedirectPort(ApplicationContext application, ContextRegistry contexts) {
        this.application = application;
        this.contexts = contexts;
        Environment environment = application.getEnvironment();
        boolean enabled = PropertiesBinder.isEnabled(environment);
        Integer written = enabled ? port(environment, PORT, OFF) : null;
        this.toPort = enabled ? port(environment, TO_PORT, 1) : null;
        if (written == null && toPort != null) {
            throw TO_PORT.error("There is no port that redirects.", "Set " + PORT + ", or remove this.");
        }
        this.port = Objects.requireNonNullElse(written, OFF);
    }

    private static @Nullable Integer port(Environment environment, Setting setting, int lowest) {
        Integer port = PropertiesBinder.value(environment, setting.path(), Integer.class);
        if (port != null && (port < lowest || port > HIGHEST_PORT)) {
            throw setting.error(
                    port + " is not a port.", "Write a number from " + lowest + " to " + HIGHEST_PORT + ".");
        }
        return port;
    }

    /** For an embedded server that has no context of ours. Throws, unless there is no redirect or TLS is turned off. */
    void checkUnsecuredServer() {
        if (port != OFF && application.getEnvironment().getProperty("server.ssl.enabled", Boolean.class, true)) {
            throw PORT.error(
                    "The embedded server uses no context of this starter, so there is no HTTPS to redirect to.",
                    "Turn on the server's component, or set this to -1.");
        }
    }

    /** Just before ACME, so that a port that both use is on the server's address. */
    @Override
    public int getPhase() {
        return DEFAULT_PHASE - 1;
    }

    @Override
    public void start() {
        if (port == OFF) {
            return;
        }
        Object server =
                BootVersions.has(application, "getWebServer") ? BootVersions.get(application, "getWebServer") : null;
        if (server != null) {
            application
                    .getBean(ServerPostProcessor.class)
                    .securedSide()
                    .ifPresentOrElse(
                            side -> listen(side, "server.address", () ->
                                    (int) Objects.requireNonNull(BootVersions.get(server, "getPort"))),
                            this::checkUnsecuredServer);
            return;
        }
        application.getBeansOfType(UndertowListener.class).values().stream()
                .findFirst()
                .ifPresent(listener -> contexts.ofComponent("undertow")
                        .map(TlsContext::server)
                        .ifPresent(side -> listen(
                                side,
                                "ssl.component.undertow.address",
                                () -> listener.address().getPort())));
    }

    private void listen(TlsSide side, String addressKey, IntSupplier serverPort) {
        InetAddress address = Binder.get(application.getEnvironment())
                .bind(addressKey, InetAddress.class)
                .orElse(null);
        HttpsRedirect redirect = new HttpsRedirect(
                () -> ((DefaultTlsSide) side).generation().identities(),
                () -> toPort != null ? toPort : serverPort.getAsInt());
        try {
            PlainHttpServer.Registration opened =
                    PlainHttpServer.serve(new InetSocketAddress(address, port), redirect, true);
            open = opened;
            LOG.info("Port " + opened.port() + " redirects plain HTTP to HTTPS.");
        } catch (IOException e) {
            String problem = "Port " + port + " can't be opened: " + Text.printable(e) + ".";
            if (!AcmeLifecycle.isUnderTest(application)) {
                throw PORT.error(problem, "Free it, or name a port that this user may open.", e);
            }
            // A test runs on production's settings, on a machine that may not have port 80 to give.
            LOG.warn(LoggedWarnings.record(PORT + ": " + problem + " The test runs without it."));
        }
    }

    @Override
    public void stop() {
        PlainHttpServer.Registration opened = open;
        open = null;
        if (opened != null) {
            opened.release().run();
        }
    }

    @Override
    public boolean isRunning() {
        return open != null;
    }
}
